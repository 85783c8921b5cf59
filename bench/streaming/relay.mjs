// The least that a live server can do: each message from /agent goes to every other socket as it came.
import { WebSocketServer } from "ws";

const viewers = new Set();
const server = new WebSocketServer({ host: "127.0.0.1", port: Number(process.argv[2]) }, () => process.send?.("ready"));
server.on("connection", (socket, request) => {
  if (request.url === "/agent") {
    socket.on("message", (data) => viewers.forEach((viewer) => viewer.send(data, { binary: false })));
  } else {
    viewers.add(socket);
    socket.on("close", () => viewers.delete(socket));
  }
});
process.on("disconnect", () => process.exit());
