// SPDX-License-Identifier: UNLICENSED
pragma solidity ^0.8.24;

/// Emits an identity registry's events, about any agent, without being the registry.
contract LookAlike {
    event Transfer(address indexed from, address indexed to, uint256 indexed tokenId);
    event Registered(uint256 indexed agentId, string agentURI, address indexed owner);
    event URIUpdated(uint256 indexed agentId, string newURI, address indexed updatedBy);

    function pretend(uint256 id, string calldata uri, address owner) external {
        emit Transfer(address(0), owner, id);
        emit Registered(id, uri, owner);
        emit URIUpdated(id, uri, owner);
    }
}
