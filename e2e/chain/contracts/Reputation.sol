// SPDX-License-Identifier: UNLICENSED
pragma solidity ^0.8.24;

import {Identity} from "Identity.sol";

/// An ERC-8004 reputation registry for tests, without responses to feedback.
contract Reputation {
    struct Feedback {
        address client;
        uint64 index;
        int128 value;
        uint8 decimals;
        string tag1;
        string tag2;
        bool revoked;
    }

    event NewFeedback(
        uint256 indexed agentId,
        address indexed clientAddress,
        uint64 feedbackIndex,
        int128 value,
        uint8 valueDecimals,
        string indexed indexedTag1,
        string tag1,
        string tag2,
        string endpoint,
        string feedbackURI,
        bytes32 feedbackHash
    );
    event FeedbackRevoked(uint256 indexed agentId, address indexed clientAddress, uint64 indexed feedbackIndex);

    Identity public immutable getIdentityRegistry;
    mapping(uint256 => address[]) private clientsOf;
    mapping(uint256 => mapping(address => Feedback[])) private given;

    constructor(Identity identity) {
        getIdentityRegistry = identity;
    }

    function giveFeedback(
        uint256 id,
        int128 value,
        uint8 decimals,
        string memory tag1,
        string memory tag2,
        string memory endpoint,
        string memory uri,
        bytes32 hash
    ) external {
        require(decimals <= 18, "too many decimals");
        require(!getIdentityRegistry.manages(msg.sender, id), "feedback on one's own agent");
        Feedback[] storage list = given[id][msg.sender];
        if (list.length == 0) clientsOf[id].push(msg.sender);
        uint64 index = uint64(list.length + 1);
        list.push(Feedback(msg.sender, index, value, decimals, tag1, tag2, false));
        emit NewFeedback(id, msg.sender, index, value, decimals, tag1, tag1, tag2, endpoint, uri, hash);
    }

    function revokeFeedback(uint256 id, uint64 index) external {
        given[id][msg.sender][index - 1].revoked = true;
        emit FeedbackRevoked(id, msg.sender, index);
    }

    /// The mean, cut to the most decimals that any of the values has.
    function getSummary(uint256 id, address[] memory clients, string memory tag1, string memory tag2)
        external
        view
        returns (uint64 count, int128 summaryValue, uint8 summaryValueDecimals)
    {
        require(clients.length > 0, "clients are required");
        Feedback[] memory found = matching(id, clients, tag1, tag2, false);
        if (found.length == 0) return (0, 0, 0);
        int256 sum;
        for (uint256 i = 0; i < found.length; i++) {
            sum += found[i].value * int256(10 ** uint256(18 - found[i].decimals));
            if (found[i].decimals > summaryValueDecimals) summaryValueDecimals = found[i].decimals;
        }
        count = uint64(found.length);
        summaryValue = int128(sum / int256(found.length * 10 ** uint256(18 - summaryValueDecimals)));
    }

    function readFeedback(uint256 id, address client, uint64 index)
        external
        view
        returns (int128, uint8, string memory, string memory, bool)
    {
        Feedback storage one = given[id][client][index - 1];
        return (one.value, one.decimals, one.tag1, one.tag2, one.revoked);
    }

    function readAllFeedback(uint256 id, address[] memory from, string memory tag1, string memory tag2, bool revokedToo)
        external
        view
        returns (
            address[] memory clients,
            uint64[] memory indexes,
            int128[] memory values,
            uint8[] memory decimals,
            string[] memory tag1s,
            string[] memory tag2s,
            bool[] memory revoked
        )
    {
        if (from.length == 0) from = clientsOf[id];
        Feedback[] memory found = matching(id, from, tag1, tag2, revokedToo);
        clients = new address[](found.length);
        indexes = new uint64[](found.length);
        values = new int128[](found.length);
        decimals = new uint8[](found.length);
        tag1s = new string[](found.length);
        tag2s = new string[](found.length);
        revoked = new bool[](found.length);
        for (uint256 i = 0; i < found.length; i++) {
            clients[i] = found[i].client;
            indexes[i] = found[i].index;
            values[i] = found[i].value;
            decimals[i] = found[i].decimals;
            tag1s[i] = found[i].tag1;
            tag2s[i] = found[i].tag2;
            revoked[i] = found[i].revoked;
        }
    }

    function getClients(uint256 id) external view returns (address[] memory) {
        return clientsOf[id];
    }

    function getLastIndex(uint256 id, address client) external view returns (uint64) {
        return uint64(given[id][client].length);
    }

    function matching(uint256 id, address[] memory clients, string memory tag1, string memory tag2, bool revokedToo)
        private
        view
        returns (Feedback[] memory found)
    {
        uint256 count;
        for (uint256 c = 0; c < clients.length; c++) count += given[id][clients[c]].length;
        found = new Feedback[](count);
        count = 0;
        for (uint256 c = 0; c < clients.length; c++) {
            Feedback[] memory list = given[id][clients[c]];
            for (uint256 i = 0; i < list.length; i++) {
                if ((revokedToo || !list[i].revoked) && fits(tag1, list[i].tag1) && fits(tag2, list[i].tag2)) {
                    found[count++] = list[i];
                }
            }
        }
        assembly ("memory-safe") {
            mstore(found, count)
        }
    }

    function fits(string memory filter, string memory tag) private pure returns (bool) {
        return bytes(filter).length == 0 || keccak256(bytes(filter)) == keccak256(bytes(tag));
    }
}
