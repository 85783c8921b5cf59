// Small models, no two alike.
import { randomBytes } from "node:crypto";

function chunk(type, bytes, padding) {
  const body = Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, padding)]);
  const header = Buffer.alloc(8);
  header.writeUInt32LE(body.length);
  header.write(type, 4, "latin1");
  return Buffer.concat([header, body]);
}

/** A GLB of one triangle in a random colour, with 100 KB of noise after it so that a transfer can break in the middle. */
export function newModel() {
  const corners = Buffer.from(new Float32Array([-1, 0, 0, 1, 0, 0, 0, 2, 0]).buffer);
  const binary = Buffer.concat([corners, randomBytes(100_000)]);
  const document = {
    asset: { version: "2.0" },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
    materials: [{ doubleSided: true, pbrMetallicRoughness: { baseColorFactor: [Math.random(), Math.random(), Math.random(), 1] } }],
    accessors: [{ bufferView: 0, componentType: 5126, count: 3, type: "VEC3", min: [-1, 0, 0], max: [1, 2, 0] }],
    bufferViews: [{ buffer: 0, byteLength: corners.length }],
    buffers: [{ byteLength: binary.length }],
  };
  const body = Buffer.concat([chunk("JSON", Buffer.from(JSON.stringify(document)), " "), chunk("BIN\0", binary, 0)]);
  const header = Buffer.alloc(12, "glTF");
  header.writeUInt32LE(2, 4);
  header.writeUInt32LE(12 + body.length, 8);
  return Buffer.concat([header, body]);
}
