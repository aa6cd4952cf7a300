# Finds and starts Java, for the launcher of a checkout and that of a package.
# JAVA_HOME picks the runtime. JAVA_OPTS is passed to it last, and so overrules what is set here.

say() { printf 'wayside: %s\n' "$*" >&2; }
fail() { say "$@"; exit 1; }

find_java() {
  if [ -n "${JAVA_HOME:-}" ]; then
    java=$JAVA_HOME/bin/java
    [ -x "$java" ] || fail "JAVA_HOME is $JAVA_HOME, which has no bin/java; point it at a JDK 17 or later"
  else
    java=$(command -v java) || fail "Java is missing; install a JDK 17 or later, or set JAVA_HOME"
  fi
  banner=$("$java" -version 2>&1) || banner=
  release=$(printf '%s\n' "$banner" | sed -n 's/.* version "\(1\.\)\{0,1\}\([0-9][0-9]*\).*/\2/p')
  [ -n "$release" ] || fail "$java does not run; install a JDK 17 or later, or set JAVA_HOME"
  [ "$release" -ge 17 ] || fail "$java is Java $release; install a JDK 17 or later, or set JAVA_HOME"
  # Netty and Maven use native code and sun.misc.Unsafe, which newer JVMs warn about.
  permits=
  if [ "$release" -ge 23 ]; then
    permits='--enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow'
  fi
}

# Wherever Java takes options from.
users_options=" ${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"

# A launcher may name a class-data archive here.
archive=

# They speed up scattered reads. Java would warn where the kernel has none to give.
huge_pages() {
  case $(cat /sys/kernel/mm/transparent_hugepage/enabled 2>/dev/null) in
    *'[madvise]'*) echo -XX:+UseTransparentHugePages ;;
  esac
}

# Left alone, the heap of a large simulation grows to several times what it holds. A heap that the
# user has sized is left as it is.
simulation_heap() {
  case $users_options in
    *\ -Xm[nsx]* | *\ -XX:*Heap* | *\ -XX:*New*) return 0 ;;
  esac
  echo -Xms384m -Xmn160m -XX:MinHeapFreeRatio=10 -XX:MaxHeapFreeRatio=20
  huge_pages
}

# Netty's search for leaks is for tests. With less inlining the optimising compiler is done much
# sooner; a JVM without one, as on 32-bit Raspberry Pi OS, would refuse its options.
quick_to_warm() {
  echo -Dio.netty.leakDetection.level=disabled
  case $banner in
    *'Server VM'*) echo -XX:MaxInlineLevel=7 -XX:FreqInlineSize=120 -XX:InlineSmallCode=1000 ;;
  esac
}

# Inlined, the arithmetic of TLS handshakes makes methods that take many megabytes to compile.
small_curve_methods='-XX:CompileCommand=quiet -XX:CompileCommand=dontinline,sun.security.ec.*::*
  -XX:CompileCommand=dontinline,sun.security.util.math.intpoly.*::*'

# A node shares a small machine: docs/performance.md says what each of these is for.
tune_for_a_node() {
  tuning="-XX:+UseSerialGC -Xms48m -Xmn16m -XX:MinHeapFreeRatio=10 -XX:MaxHeapFreeRatio=30
    -XX:-ShrinkHeapInSteps -XX:MarkSweepDeadRatio=0
    -XX:MetaspaceSize=64m -XX:ReservedCodeCacheSize=48m $(quick_to_warm) $small_curve_methods
    -Dio.netty.allocator.disableThreadLocalMagazinesOnLowMemory=false"
  export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-2}" MALLOC_MMAP_THRESHOLD_="${MALLOC_MMAP_THRESHOLD_:-16384}"
}

# option_value NAME ARGUMENT...: the last value that the arguments give to --NAME.
option_value() {
  name=$1 value= before=
  shift
  for argument; do
    case $argument in "--$name="*) value=${argument#*=} ;; esac
    [ "$before" != "--$name" ] || value=$argument
    before=$argument
  done
  printf '%s' "$value"
}

# megabytes NAME VARIABLES_VALUE ARGUMENT...: a node's setting, rounded up, from where the node
# would take it. It is empty for one that is unset or that cannot be read here; the node checks
# for itself that its settings fit the limits.
megabytes() {
  name=$1 variable=$2
  shift 2
  size=$(option_value "$name" "$@")
  file=$(option_value config "$@")
  file=${file:-${WAYSIDE_CONFIG:-}}
  size=${size:-$variable}
  if [ -z "$size" ] && [ -f "$file" ] && [ -r "$file" ]; then
    size=$(sed -n "s/^ *[\"']\{0,1\}$name[\"']\{0,1\} *:\([^#]*\).*/\1/p" "$file")
  fi
  # The number in thousandths, and its unit. The 1 keeps a fraction from being read as octal.
  set -- $(printf '%s\n' "$size" | tr -d "\"' \t\r" | tr KMGIB kmgib |
    sed -n 's/^0*\([0-9]\{1,13\}\)\(\.\([0-9]*\)\)\{0,1\}\([kmg]\{0,1\}\)i\{0,1\}b\{0,1\}$/\1 1\3000 \4/p' |
    sed 's/ \(1...\)[0-9]*/ \1/')
  [ $# -ge 2 ] || return 0
  thousandths=$(($1 * 1000 + $2 - 1000))
  case ${3:-} in
    g) thousandths=$((thousandths * 1024)) ;;
    k) thousandths=$((thousandths / 1024)) ;;
    '') thousandths=$((thousandths / 1048576)) ;;
  esac
  echo $(((thousandths + 999) / 1000))
}

larger() { echo $(($1 > $2 ? $1 : $2)); }

# Left to itself the JVM sizes these by the machine, and Raspberry Pi OS may not enforce a
# container's limit. Buffers may be on the heap or off it. So may the cache, whose heads are on it
# and whose bodies are not. The defaults are those of MemoryBudget.java.
node_limits() {
  cache=$(megabytes cache "${WAYSIDE_CACHE:-}" "$@")
  cache=${cache:-64}
  buffers=$(megabytes buffers "${WAYSIDE_BUFFERS:-}" "$@")
  buffers=${buffers:-$(larger 64 $((32 + cache)))}
  case $users_options in
    *\ -Xm[sx]* | *\ -XX:M??HeapSize* | *\ -XX:InitialHeapSize* | *\ -XX:MaxRAM*) ;;
    *) echo "-Xms64m -Xmx$(larger 256 $((128 + buffers + $(larger "$cache" "$buffers"))))m" ;;
  esac
  case $users_options in
    *\ -XX:MaxDirectMemorySize*) ;;
    *) echo "-XX:MaxDirectMemorySize=$((cache * 5 / 4 + buffers + 48))m" ;;
  esac
}

# launch JAR JVM_OPTIONS ARGUMENT...
launch() {
  jar=$1 limits=$2
  shift 2

  [ "${1:-}" != node ] || limits="$(node_limits "$@") $limits"

  # Java cannot tell whether standard error is a terminal.
  terminal=false
  if [ -t 2 ] && [ "${TERM:-dumb}" != dumb ]; then terminal=true; fi

  # A simulation wants throughput and does not mind pauses. The demo is over before the optimising
  # compiler has paid for itself. The JVM refuses a second collector.
  tuning=
  case "${1:-}$users_options" in
    *-XX:+Use*GC*) ;;
    sim\ *) tuning="-XX:+UseParallelGC $(simulation_heap)" ;;
    node\ *) tune_for_a_node ;;
    load\ *) tuning=$(quick_to_warm) ;;
    demo\ *) tuning='-XX:+UseSerialGC -XX:TieredStopAtLevel=1' ;;
  esac

  # Unless it is relocated, only the archive's pages that are in use are resident. Warnings about
  # it would go to standard output, which is for results.
  sharing=${archive:+-XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 -Xlog:disable -Xlog:all=warning:stderr}

  set -f # JAVA_OPTS is split into words, but is not a file pattern.
  exec "$java" $permits $tuning $limits $sharing ${archive:+"-XX:SharedArchiveFile=$archive"} \
    -Dwayside.terminal=$terminal ${JAVA_OPTS:-} -jar "$jar" "$@"
}
