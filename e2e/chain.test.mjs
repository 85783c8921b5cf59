// Wallets and on-chain identity, on a local anvil chain and an offline Kubo. The parts share one instance, and each can
// be run alone. The crawl kills the instance, so it goes last.
import "./chain/world.mjs";
import "./chain/wallets.mjs";
import "./chain/identity.mjs";
import "./chain/pages.mjs";
import "./chain/crawl.mjs";
