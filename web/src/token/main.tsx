/** The script of an on-chain agent's page, whose words the server has written already. */
import { render } from "preact";
import { Standing } from "../chain/Standing";
import "../element";
import "./page.css";

const host = document.getElementById("standing") as HTMLElement;
const { chain = "", token = "" } = host.dataset;
render(<Standing token={{ chain_id: Number(chain), chain_agent_id: token }} />, host);

// A stranger's picture may be gone, and the outline behind it then shows.
const picture = document.querySelector<HTMLImageElement>(".portrait img");
picture?.decode().catch(() => picture.remove());
