package dev.maquette.api.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maquette.domain.chain.Addresses;
import dev.maquette.domain.request.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.Utf8String;
import org.web3j.abi.datatypes.generated.Bytes32;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.crypto.Hash;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One anvil for the whole test JVM, started when first asked for, with the contracts of {@code e2e/chain/contracts}.
 * Any address can send a transaction without its key. In arguments, a number is a uint256, a string that is an address
 * is an address, any other string is a string, and web3j's types are themselves.
 */
public final class TestChain {
    public static final long ID = 31_337;

    // A contract's address follows from its maker and their count of transactions.
    public static final String IDENTITY = "0x5FbDB2315678afecb367f032d93F642f64180aa3";
    public static final String REPUTATION = "0xe7f1725E7734CE288F8367e1Bb143E90bb3F0512";
    public static final String VALIDATION = "0x9fE46736679d2D9a65F0992F2272dE9f3c7fa6e0";
    public static final String ENS_REGISTRY = "0xCf7Ed3AccA5a467e9e704C703E8D87F634fB0Fc9";
    public static final String ENS_RESOLVER = "0xDc64a140Aa3E981100a9becA4E685f962f0cF6C9";
    private static final String MAKER = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";

    /** Keeps the port from others until anvil takes it. */
    private static final Socket RESERVED = reserve();

    private static final int PORT = RESERVED.getLocalPort();
    public static final String URL = "http://127.0.0.1:" + PORT;

    private static TestChain shared;

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final JsonNode contracts;

    private TestChain() throws IOException {
        Path script = Path.of(System.getProperty("maquette.root"), "e2e/support/contracts.mjs");
        Process compiler = new ProcessBuilder("node", script.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        JsonNode tools = Json.MAPPER.readTree(compiler.getInputStream());
        contracts = tools.required("contracts");
        RESERVED.close();
        List<String> line = new ArrayList<>(List.of(tools.get("anvil").asString(), "--port", Integer.toString(PORT)));
        line.addAll(List.of("--host 127.0.0.1 --quiet --auto-impersonate --base-fee 0 --gas-price 0".split(" ")));
        Process anvil = new ProcessBuilder(line).redirectErrorStream(true).start();
        Runtime.getRuntime().addShutdownHook(new Thread(anvil::destroyForcibly));
        await("anvil listens", TestChain::listens);
        assertThat(List.of(
                        deploy("Identity"),
                        deploy("Reputation", IDENTITY),
                        deploy("Validation", IDENTITY),
                        deploy("EnsRegistry"),
                        deploy("EnsResolver")))
                .containsExactly(IDENTITY, REPUTATION, VALIDATION, ENS_REGISTRY, ENS_RESOLVER);
    }

    public static synchronized TestChain get() {
        if (shared == null) {
            try {
                shared = new TestChain();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return shared;
    }

    /** Gives the settings of this chain, with no scheduled crawl, without starting it. */
    public static Map<String, String> settings() {
        return Map.of(
                "MAQUETTE_RPC_URL_31337", URL,
                "MAQUETTE_IDENTITY_REGISTRY_31337", IDENTITY,
                "MAQUETTE_REPUTATION_REGISTRY_31337", REPUTATION,
                "MAQUETTE_VALIDATION_REGISTRY_31337", VALIDATION,
                "MAQUETTE_ENS_CHAIN_ID", "31337",
                "MAQUETTE_ENS_REGISTRY", ENS_REGISTRY,
                "MAQUETTE_CRAWL_INTERVAL_SECONDS", "0");
    }

    /** Gives an address that no test has used. */
    public static String newAddress() {
        return Addresses.canonical("0x%040x".formatted(new BigInteger(160, new SecureRandom())));
    }

    /** Gives the address of a new contract. */
    public String deploy(String name, Object... arguments) {
        String data = bytecode(name) + FunctionEncoder.encodeConstructor(typed(arguments));
        JsonNode receipt = succeeded(submit(Map.of("from", MAKER, "data", data)));
        return Addresses.canonical(receipt.get("contractAddress").asString());
    }

    public String bytecode(String name) {
        return contracts.required(name).get("bytecode").asString();
    }

    /** Calls a function in a transaction that must succeed, and gives its receipt. */
    public JsonNode write(String from, String contract, String function, Object... arguments) {
        return succeeded(send(from, contract, encode(function, arguments)));
    }

    /** Sends a transaction, which may revert, and gives its hash once it is in a block. */
    public String send(String from, String to, String data) {
        return submit(Map.of("from", from, "to", to, "data", data));
    }

    /** Registers an agent in {@link #IDENTITY}, and gives its id. */
    public long register(String owner, String uri) {
        JsonNode receipt = write(owner, IDENTITY, "register", new Utf8String(uri));
        return Long.decode(receipt.at("/logs/0/topics/3").asString());
    }

    /** Has an ENS name lead to an address. */
    public void name(String address, String name) {
        write(address, ENS_REGISTRY, "setResolver", node(name), ENS_RESOLVER);
        write(address, ENS_RESOLVER, "setAddr", node(name), address);
    }

    /** Hashes a name from its last label on, as ERC-137 says. */
    public static Bytes32 node(String name) {
        byte[] pair = new byte[64];
        byte[] node = new byte[32];
        for (String label : List.of(name.split("\\.")).reversed()) {
            System.arraycopy(node, 0, pair, 0, 32);
            System.arraycopy(Hash.sha3(label.getBytes(UTF_8)), 0, pair, 32, 32);
            node = Hash.sha3(pair);
        }
        return new Bytes32(node);
    }

    /** Marks the chain's state for one {@link #revert}, which with new blocks after it is a reorganisation. */
    public String snapshot() {
        return rpc("evm_snapshot").asString();
    }

    public void revert(String snapshot) {
        assertThat(rpc("evm_revert", snapshot).asBoolean()).isTrue();
    }

    public void mine(int blocks) {
        rpc("anvil_mine", blocks);
    }

    public long height() {
        return Long.decode(rpc("eth_blockNumber").asString());
    }

    public static String encode(String function, Object... arguments) {
        return FunctionEncoder.encode(new Function(function, typed(arguments), List.of()));
    }

    /** Gives the result of a JSON-RPC call that must succeed. */
    public JsonNode rpc(String method, Object... parameters) {
        JsonNode answer = Json.MAPPER.readTree(
                post(Json.write(Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", parameters))));
        assertThat(answer.has("error")).as("%s: %s", method, answer).isFalse();
        return answer.get("result");
    }

    /** Gives anvil's answer to a request as it is. */
    public String post(String json) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(URL))
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json))
                .build();
        return http.sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .join()
                .body();
    }

    private String submit(Map<String, String> transaction) {
        rpc("anvil_setBalance", transaction.get("from"), "0x" + "f".repeat(20));
        // With its gas given, a transaction that reverts is mined all the same.
        String hash = rpc(
                        "eth_sendTransaction",
                        Json.MAPPER.<ObjectNode>valueToTree(transaction).put("gas", "0xf00000"))
                .asString();
        await(
                "the transaction is mined",
                () -> !rpc("eth_getTransactionReceipt", hash).isNull());
        return hash;
    }

    private JsonNode succeeded(String hash) {
        JsonNode receipt = rpc("eth_getTransactionReceipt", hash);
        assertThat(receipt.get("status").asString()).as("%s", receipt).isEqualTo("0x1");
        return receipt;
    }

    @SuppressWarnings("rawtypes")
    private static List<Type> typed(Object... arguments) {
        return Arrays.stream(arguments)
                .<Type>map(argument -> switch (argument) {
                    case Number number -> new Uint256(new BigInteger(number.toString()));
                    case String text when text.matches("0x\\p{XDigit}{40}") -> new Address(text);
                    case String text -> new Utf8String(text);
                    default -> (Type) argument;
                })
                .toList();
    }

    private static void await(String what, Supplier<Boolean> condition) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        while (!condition.get()) {
            assertThat(deadline - System.nanoTime())
                    .as("time left until " + what)
                    .isPositive();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(3));
        }
    }

    private static boolean listens() {
        try (Socket socket = new Socket("127.0.0.1", PORT)) {
            return socket.isConnected();
        } catch (IOException e) {
            return false;
        }
    }

    private static Socket reserve() {
        try {
            Socket socket = new Socket();
            socket.bind(new InetSocketAddress("127.0.0.1", 0));
            return socket;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
