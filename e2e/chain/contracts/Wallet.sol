// SPDX-License-Identifier: UNLICENSED
pragma solidity ^0.8.24;

/// An ERC-1271 wallet for tests, which accepts its owner's signature of a hash and makes calls for them.
contract Wallet {
    address public immutable owner;

    constructor(address owner_) {
        owner = owner_;
    }

    function isValidSignature(bytes32 hash, bytes calldata signature) external view returns (bytes4) {
        require(signature.length == 65, "not a signature");
        address signer = ecrecover(hash, uint8(signature[64]), bytes32(signature[:32]), bytes32(signature[32:64]));
        return signer == owner ? this.isValidSignature.selector : bytes4(0xffffffff);
    }

    function execute(address to, bytes calldata data) external {
        require(msg.sender == owner, "not the owner");
        (bool done,) = to.call(data);
        require(done, "the call failed");
    }
}

/// Makes wallets at addresses that are known beforehand, as ERC-6492 expects.
contract WalletFactory {
    function create(address owner) external returns (Wallet) {
        return new Wallet{salt: 0}(owner);
    }
}
