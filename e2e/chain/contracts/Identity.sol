// SPDX-License-Identifier: UNLICENSED
pragma solidity ^0.8.24;

/// An ERC-8004 identity registry for tests, with as much of ERC-721 as they need. Ids start at 0.
contract Identity {
    struct MetadataEntry {
        string metadataKey;
        bytes metadataValue;
    }

    event Transfer(address indexed from, address indexed to, uint256 indexed tokenId);
    event ApprovalForAll(address indexed owner, address indexed operator, bool approved);
    event Registered(uint256 indexed agentId, string agentURI, address indexed owner);
    event URIUpdated(uint256 indexed agentId, string newURI, address indexed updatedBy);
    event MetadataSet(uint256 indexed agentId, string indexed indexedMetadataKey, string metadataKey, bytes metadataValue);

    string private constant WALLET = "agentWallet";

    uint256 public nextId;
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => bool)) public isApprovedForAll;
    mapping(uint256 => mapping(string => bytes)) public getMetadata;
    mapping(uint256 => address) private owners;
    mapping(uint256 => string) private uris;

    modifier managing(uint256 id) {
        require(manages(msg.sender, id), "neither owner nor operator");
        _;
    }

    function register() external returns (uint256) {
        return mint("");
    }

    function register(string calldata agentURI) external returns (uint256) {
        return mint(agentURI);
    }

    function register(string calldata agentURI, MetadataEntry[] calldata metadata) external returns (uint256 id) {
        id = mint(agentURI);
        for (uint256 i = 0; i < metadata.length; i++) {
            setMetadata(id, metadata[i].metadataKey, metadata[i].metadataValue);
        }
    }

    /// Not in the standard: lets a test reach ids of any size.
    function skipTo(uint256 id) external {
        nextId = id;
    }

    function setAgentURI(uint256 id, string calldata newURI) external managing(id) {
        uris[id] = newURI;
        emit URIUpdated(id, newURI, msg.sender);
    }

    function setMetadata(uint256 id, string memory key, bytes memory value) public managing(id) {
        require(keccak256(bytes(key)) != keccak256(bytes(WALLET)), "reserved key");
        keep(id, key, value);
    }

    function setApprovalForAll(address operator, bool approved) external {
        isApprovedForAll[msg.sender][operator] = approved;
        emit ApprovalForAll(msg.sender, operator, approved);
    }

    function transferFrom(address from, address to, uint256 id) external managing(id) {
        require(from == owners[id] && to != address(0), "wrong sender or receiver");
        move(from, to, id);
    }

    function burn(uint256 id) external managing(id) {
        delete uris[id];
        move(owners[id], address(0), id);
    }

    function ownerOf(uint256 id) public view returns (address owner) {
        owner = owners[id];
        require(owner != address(0), "no such agent");
    }

    function tokenURI(uint256 id) external view returns (string memory) {
        ownerOf(id);
        return uris[id];
    }

    function getAgentWallet(uint256 id) external view returns (address) {
        return address(bytes20(getMetadata[id][WALLET]));
    }

    function manages(address who, uint256 id) public view returns (bool) {
        address owner = ownerOf(id);
        return who == owner || isApprovedForAll[owner][who];
    }

    function mint(string memory agentURI) private returns (uint256 id) {
        id = nextId;
        require(owners[id] == address(0), "id taken");
        unchecked {
            nextId = id + 1;
        }
        move(address(0), msg.sender, id);
        uris[id] = agentURI;
        keep(id, WALLET, abi.encodePacked(msg.sender));
        emit Registered(id, agentURI, msg.sender);
    }

    function move(address from, address to, uint256 id) private {
        if (from != address(0)) balanceOf[from]--;
        if (to != address(0)) balanceOf[to]++;
        owners[id] = to;
        delete getMetadata[id][WALLET];
        emit Transfer(from, to, id);
    }

    function keep(uint256 id, string memory key, bytes memory value) private {
        getMetadata[id][key] = value;
        emit MetadataSet(id, key, key, value);
    }
}
