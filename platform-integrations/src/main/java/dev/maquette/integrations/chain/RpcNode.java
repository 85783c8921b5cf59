package dev.maquette.integrations.chain;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.chain.Chain;
import dev.maquette.domain.chain.Nodes.Block;
import dev.maquette.domain.chain.Nodes.Log;
import dev.maquette.domain.chain.Nodes.Receipt;
import dev.maquette.domain.fetch.Fetcher;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.web3j.protocol.core.Response;
import org.web3j.protocol.core.methods.response.EthBlock;
import org.web3j.protocol.core.methods.response.EthCall;
import org.web3j.protocol.core.methods.response.EthChainId;
import org.web3j.protocol.core.methods.response.EthGetCode;
import org.web3j.protocol.core.methods.response.EthGetTransactionReceipt;
import org.web3j.protocol.core.methods.response.EthLog;
import org.web3j.protocol.core.methods.response.TransactionReceipt;

/** One chain's provider. Whatever it answers is checked for shape, so that callers meet no null and no odd hex. */
final class RpcNode {
    private static final Pattern HEX = Pattern.compile("0x[0-9a-fA-F]*");
    private static final int REVERTED = 3;
    private static final long LAST_SECOND_OF_9999 = 253_402_300_799L;

    /** How Geth, Reth, Nethermind, Besu and anvil say that the contract failed, rather than the node. */
    private static final Pattern CONTRACT_FAILED = Pattern.compile("(?i)revert|invalid (opcode|jump)|out of gas"
            + "|stack (underflow|limit)|evm error|vm execution error|execution error|invalid code|write protection");

    private final Chain chain;
    private final RpcEndpoint endpoint;
    private volatile boolean identified;

    RpcNode(Chain chain, Fetcher fetcher) {
        this.chain = chain;
        endpoint = new RpcEndpoint(chain, fetcher);
    }

    /** Refuses a provider of another chain, whose answers would be taken for this one's. */
    void identify() {
        if (identified) {
            return;
        }
        long id = number(endpoint.ask(EthChainId.class, "eth_chainId").getResult());
        if (id != chain.id()) {
            throw endpoint.failure("serves chain " + id + " instead. Check MAQUETTE_RPC_URL_" + chain.id());
        }
        identified = true;
    }

    Block head() {
        return block("latest").orElseThrow(() -> endpoint.failure("has no newest block"));
    }

    Optional<Block> block(long number) {
        Optional<Block> block = block(quantity(number));
        if (block.isPresent() && block.get().number() != number) {
            throw endpoint.failure("gave another block than " + number);
        }
        return block;
    }

    private Optional<Block> block(String which) {
        return Optional.ofNullable(endpoint.ask(EthBlock.class, "eth_getBlockByNumber", which, false)
                        .getBlock())
                .map(block -> new Block(
                        number(block.getNumberRaw()),
                        word(block.getHash()),
                        word(block.getParentHash()),
                        Instant.ofEpochSecond(Math.min(number(block.getTimestampRaw()), LAST_SECOND_OF_9999))));
    }

    List<Log> logs(String contract, List<String> topics, long from, long to) {
        Map<String, Object> filter = Map.of(
                "address", contract, "topics", List.of(topics), "fromBlock", quantity(from), "toBlock", quantity(to));
        return present(endpoint.ask(EthLog.class, "eth_getLogs", filter).getLogs()).stream()
                .map(result -> result instanceof EthLog.LogObject log ? log : null)
                .map(this::present)
                .filter(log -> !log.isRemoved())
                .map(this::log)
                .filter(log -> log.contract().equals(contract) && log.blockNumber() >= from && log.blockNumber() <= to)
                .sorted(Comparator.comparingLong(Log::blockNumber).thenComparingLong(Log::index))
                .toList();
    }

    Optional<Receipt> receipt(String transactionHash) {
        return endpoint.ask(EthGetTransactionReceipt.class, "eth_getTransactionReceipt", transactionHash)
                .getTransactionReceipt()
                // Some chains give a receipt before the block is sealed, with no hash or one of zeros.
                .filter(receipt -> receipt.getBlockHash() != null
                        && !receipt.getBlockHash().matches("0x0*"))
                .map(this::receipt);
    }

    private Receipt receipt(TransactionReceipt receipt) {
        return new Receipt(
                number(receipt.getStatus()) == 1,
                address(receipt.getFrom()),
                number(receipt.getBlockNumberRaw()),
                word(receipt.getBlockHash()),
                present(receipt.getLogs()).stream()
                        .map(log -> log(present(log)))
                        .toList());
    }

    Optional<String> call(@Nullable String contract, String data) {
        Map<String, String> call = contract == null ? Map.of("data", data) : Map.of("to", contract, "data", data);
        EthCall answer = endpoint.exchange(EthCall.class, "eth_call", call, "latest");
        if (!answer.hasError()) {
            return Optional.of(hex(answer.getValue()));
        }
        Response.Error error = answer.getError();
        if (error.getCode() == REVERTED
                || CONTRACT_FAILED.matcher(String.valueOf(error.getMessage())).find()) {
            return Optional.empty();
        }
        throw endpoint.refused("eth_call", error);
    }

    boolean hasCode(String address) {
        EthGetCode answer = endpoint.ask(EthGetCode.class, "eth_getCode", address, "latest");
        return hex(answer.getCode()).length() > "0x0".length();
    }

    private Log log(org.web3j.protocol.core.methods.response.Log log) {
        return new Log(
                address(log.getAddress()),
                present(log.getTopics()).stream().map(this::word).toList(),
                hex(log.getData()),
                number(log.getBlockNumberRaw()),
                word(log.getBlockHash()),
                word(log.getTransactionHash()),
                number(log.getLogIndexRaw()));
    }

    private static String quantity(long number) {
        return "0x" + Long.toHexString(number);
    }

    private long number(@Nullable String text) {
        String digits = hex(text).substring(2).replaceFirst("^0+", "");
        require(digits.length() < 16);
        return Long.parseLong("0" + digits, 16);
    }

    private String address(@Nullable String text) {
        String address = hex(text);
        require(address.length() == 42);
        return Addresses.canonical(address);
    }

    private String word(@Nullable String text) {
        String word = hex(text);
        require(word.length() == 66);
        return word;
    }

    private String hex(@Nullable String text) {
        String hex = present(text);
        require(HEX.matcher(hex).matches());
        return hex.toLowerCase(Locale.ROOT);
    }

    private <T> T present(@Nullable T value) {
        if (value == null) {
            throw endpoint.failure("left out a part of its answer");
        }
        return value;
    }

    private void require(boolean wellFormed) {
        if (!wellFormed) {
            throw endpoint.failure("gave a malformed number, hash or address");
        }
    }
}
