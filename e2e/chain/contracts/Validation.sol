// SPDX-License-Identifier: UNLICENSED
pragma solidity ^0.8.24;

import {Identity} from "Identity.sol";

/// An ERC-8004 validation registry for tests.
contract Validation {
    struct Status {
        address validator;
        uint256 agentId;
        uint8 response;
        bytes32 responseHash;
        string tag;
        uint256 lastUpdate;
    }

    event ValidationRequest(
        address indexed validatorAddress, uint256 indexed agentId, string requestURI, bytes32 indexed requestHash
    );
    event ValidationResponse(
        address indexed validatorAddress,
        uint256 indexed agentId,
        bytes32 indexed requestHash,
        uint8 response,
        string responseURI,
        bytes32 responseHash,
        string tag
    );

    Identity public immutable getIdentityRegistry;
    mapping(bytes32 => Status) public getValidationStatus;
    mapping(bytes32 => bool) private answered;
    mapping(uint256 => bytes32[]) private ofAgent;
    mapping(address => bytes32[]) private ofValidator;

    constructor(Identity identity) {
        getIdentityRegistry = identity;
    }

    function validationRequest(address validator, uint256 id, string memory uri, bytes32 request) external {
        require(getIdentityRegistry.manages(msg.sender, id), "neither owner nor operator");
        require(validator != address(0) && getValidationStatus[request].validator == address(0), "bad request");
        getValidationStatus[request] = Status(validator, id, 0, 0, "", block.timestamp);
        ofAgent[id].push(request);
        ofValidator[validator].push(request);
        emit ValidationRequest(validator, id, uri, request);
    }

    function validationResponse(bytes32 request, uint8 response, string memory uri, bytes32 hash, string memory tag)
        external
    {
        uint256 id = getValidationStatus[request].agentId;
        require(msg.sender == getValidationStatus[request].validator && response <= 100, "bad response");
        getValidationStatus[request] = Status(msg.sender, id, response, hash, tag, block.timestamp);
        answered[request] = true;
        emit ValidationResponse(msg.sender, id, request, response, uri, hash, tag);
    }

    /// Counts only the requests that were answered.
    function getSummary(uint256 id, address[] memory validators, string memory tag)
        external
        view
        returns (uint64 count, uint8 averageResponse)
    {
        uint256 sum;
        for (uint256 i = 0; i < ofAgent[id].length; i++) {
            Status storage status = getValidationStatus[ofAgent[id][i]];
            bool wanted = validators.length == 0;
            for (uint256 v = 0; v < validators.length; v++) wanted = wanted || validators[v] == status.validator;
            bool tagged = bytes(tag).length == 0 || keccak256(bytes(tag)) == keccak256(bytes(status.tag));
            if (answered[ofAgent[id][i]] && wanted && tagged) {
                count++;
                sum += status.response;
            }
        }
        if (count > 0) averageResponse = uint8(sum / count);
    }

    function getAgentValidations(uint256 id) external view returns (bytes32[] memory) {
        return ofAgent[id];
    }

    function getValidatorRequests(address validator) external view returns (bytes32[] memory) {
        return ofValidator[validator];
    }
}
