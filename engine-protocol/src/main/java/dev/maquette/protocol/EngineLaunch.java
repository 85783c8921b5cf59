package dev.maquette.protocol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** How to start an engine process. It reads {@link Task}s from its input, and exits when that closes. */
public final class EngineLaunch {
    /** Part of every render's cache key. Raise it when the same request would give a different picture. */
    public static final String VERSION = "3";

    public static final String MAIN_CLASS = "dev.maquette.engine.EngineMain";

    /** A cap for the largest models. The heap grows only on demand, and shrinks again. */
    public static final int DEFAULT_HEAP_MEGABYTES = 2048;

    /** Variables to add to the engine's environment: few malloc arenas, large blocks returned when freed, and huge pages. */
    public static final Map<String, String> ENVIRONMENT = Map.of(
            "MALLOC_ARENA_MAX",
            "2",
            "MALLOC_MMAP_THRESHOLD_",
            "8388608",
            "MALLOC_TRIM_THRESHOLD_",
            "33554432",
            "GLIBC_TUNABLES",
            "glibc.malloc.hugetlb=1",
            "LC_ALL",
            "C.UTF-8");

    private EngineLaunch() {}

    /** The options that go between {@code java} and the class path. */
    public static List<String> jvmOptions(int heapMegabytes) {
        List<String> options = new ArrayList<>(List.of(
                "-Xmx" + heapMegabytes + "m",
                "-Xms88m",
                "-Xmn40m",
                "-XX:+UseSerialGC",
                "-XX:MinHeapFreeRatio=10",
                "-XX:MaxHeapFreeRatio=20",
                // By default most full collections leave large dead arrays in place.
                "-XX:MarkSweepAlwaysCompactCount=1",
                "-XX:-ShrinkHeapInSteps",
                "-XX:-UsePerfData",
                // Or each thread would keep a buffer as large as the largest file that it has read.
                "-Djdk.nio.maxCachedBufferSize=4194304",
                // By default an engine spends a third of its CPU time compiling, for hundreds of jobs. So the quick
                // compiler starts sooner, and the optimizing one takes only the hottest code and inlines less.
                "-XX:Tier0InvokeNotifyFreqLog=3",
                "-XX:Tier3MinInvocationThreshold=10",
                "-XX:Tier3InvocationThreshold=40",
                "-XX:Tier3CompileThreshold=500",
                "-XX:Tier4MinInvocationThreshold=20",
                "-XX:Tier4InvocationThreshold=80000",
                "-XX:Tier4CompileThreshold=150000",
                "-XX:Tier4BackEdgeThreshold=150000",
                "-XX:MaxInlineLevel=8",
                "-XX:InlineSmallCode=1000",
                // Standard output carries the replies, so the JVM's own warnings must go elsewhere.
                "-XX:+DisplayVMOutputToStderr",
                "-Xlog:disable",
                "-Xlog:all=warning,pagesize=off:stderr",
                "--enable-native-access=ALL-UNNAMED",
                "-Djava.awt.headless=true"));
        if (Runtime.version().feature() >= 23) {
            options.add("--sun-misc-unsafe-memory-access=allow");
        }
        if (System.getProperty("os.name", "").startsWith("Linux")) {
            // Drawing sweeps through many megabytes, and small pages cost a tenth of its time in faults and look-ups.
            options.add("-XX:+UseTransparentHugePages");
        }
        if (System.getProperty("os.name", "").startsWith("Mac")) {
            options.add("-XstartOnFirstThread");
        }
        return List.copyOf(options);
    }
}
