// SPDX-License-Identifier: UNLICENSED
pragma solidity ^0.8.24;

import {Reputation} from "Reputation.sol";

/// One reviewer who gives more feedback than a node will read back.
contract Flooder {
    function flood(Reputation registry, uint256 id, uint256 times) external {
        for (uint256 i = 0; i < times; i++) registry.giveFeedback(id, 1, 0, "starred", "", "", "", 0);
    }
}

/// An ENSIP-10 resolver that knows one name below its own. For any other, it asks for a look-up off the chain.
contract WildcardResolver {
    error OffchainLookup(address sender, string[] urls, bytes callData, bytes4 callback, bytes extra);

    bytes32 private immutable known;
    address private immutable target;
    string[] private urls;

    constructor(bytes memory name, address target_, string memory url) {
        known = keccak256(name);
        target = target_;
        urls.push(url);
    }

    function supportsInterface(bytes4 id) external pure returns (bool) {
        return id == this.resolve.selector;
    }

    function resolve(bytes calldata name, bytes calldata data) external view returns (bytes memory) {
        require(bytes4(data) == bytes4(keccak256("addr(bytes32)")), "only addresses");
        if (keccak256(name) != known) revert OffchainLookup(address(this), urls, data, 0, "");
        return abi.encode(target);
    }
}
