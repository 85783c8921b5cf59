// SPDX-License-Identifier: UNLICENSED
pragma solidity ^0.8.24;

/// The part of an ENS registry that a look-up reads. Anyone may set any name.
contract EnsRegistry {
    mapping(bytes32 => address) public resolver;

    function setResolver(bytes32 node, address to) external {
        resolver[node] = to;
    }
}

/// An ENS resolver with addresses and text records. Anyone may set any record.
contract EnsResolver {
    mapping(bytes32 => address) public addr;
    mapping(bytes32 => mapping(string => string)) public text;

    function setAddr(bytes32 node, address to) external {
        addr[node] = to;
    }

    function setText(bytes32 node, string calldata key, string calldata value) external {
        text[node][key] = value;
    }

    function supportsInterface(bytes4 id) external pure returns (bool) {
        return id == this.supportsInterface.selector || id == this.addr.selector || id == this.text.selector;
    }
}
