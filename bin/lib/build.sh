# shellcheck shell=bash
# Builds the checkout at $root. Each build is kept under the checksum of its sources,
# so that a new one never replaces the jars of a running instance.

: "${root:?}"
# shellcheck source=bin/lib/java.sh
. "$root/bin/lib/java.sh"
# shellcheck source=bin/lib/system.sh
. "$root/bin/lib/system.sh"

builds=$root/.build

# One checksum of the files that standard input names, from the checkout's root.
checksum() {
  local sum
  sum=$(cd "$root" && tr '\n' '\0' | xargs -0 cksum | LC_ALL=C sort | cksum)
  echo "${sum%% *}"
}

# The viewer shares two files with the renderer.
web_sources() {
  (cd "$root" && find web openapi \( -name node_modules -o -name dist -o -name target -o -name generated \) -prune \
    -o -type f -print && find ./*/src/main/resources -name expressions.txt -o -name lights.glsl)
}

# The folder where the build of the present sources belongs.
current_build() {
  echo "$builds/$(cd "$root" && { find pom.xml ./*/pom.xml ./*/src/main migrations bin/lib/java.sh -type f && web_sources; } | checksum)"
}

maven() {
  local home quiet=''
  home=$(find_java javac)
  # Maven's own libraries use sun.misc.Unsafe, which newer JDKs warn about.
  [ "$(java_major "$home")" -lt 24 ] || quiet=--sun-misc-unsafe-memory-access=allow
  (cd "$root" && JAVA_HOME=$home MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC $quiet ${MAVEN_OPTS:-}" \
    mvn --batch-mode --no-transfer-progress "$@")
}

# keep_build FOLDER: keeps what Maven has just packaged, and drops the day-old builds that nothing runs from.
keep_build() {
  local old running
  [ ! -d "$1" ] || return 0
  mkdir -p "$builds"
  if running=$(ps -A -ww -o args= 2>/dev/null); then
    find "$builds" -mindepth 1 -maxdepth 1 -type d -mtime +0 | while read -r old; do
      [[ $running == *"$old/"* ]] || rm -rf "$old"
    done
  fi
  cp -Rp "$root/launcher/target/maquette" "$1.$$"
  mv "$1.$$" "$1"
}

# build FOLDER: builds without tests, one caller at a time.
build() {
  require jdk maven node
  mkdir -p "$builds"
  (
    if has flock; then flock 9; fi
    [ ! -d "$1" ] || exit 0
    say "building; the first time takes a few minutes (log: $builds/build.log)"
    if ! maven clean package -Dmaven.test.skip -Darchive.skip </dev/null >"$builds/build.log" 2>&1; then
      tail -n 30 "$builds/build.log" >&2
      fail "the build failed"
    fi
    keep_build "$1"
  ) 9>"$builds/lock"
}

# install_node_packages [FOLDER]: the root's are the outside tools that tests, linters and benchmarks use.
# shellcheck disable=SC2120 # the folder is optional
install_node_packages() {
  local folder=${1:-$root}
  require node
  if ! cmp -s "$folder/package-lock.json" "$folder/node_modules/.installed"; then
    (cd "$folder" && npm ci --include=dev --no-audit --no-fund --loglevel=error >&2)
    cp "$folder/package-lock.json" "$folder/node_modules/.installed"
  fi
}
