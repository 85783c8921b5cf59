# shellcheck shell=bash
# Programs for the tests that Debian lacks, or has too old, from conda-forge. Source bin/lib/build.sh first.

# conda_program PROGRAM [PACKAGE [TEST]]: prints the path of PROGRAM: one on the PATH, else PACKAGE's, installed once.
# PACKAGE may carry a version, as in 'nodejs>=22'. TEST is a command that is given a candidate and says whether it will do.
conda_program() {
  local program=$1 package=${2:-$1} suits=${3:-true} candidate
  local prefix=${XDG_CACHE_HOME:-$HOME/.cache}/maquette/conda/${package//[^a-zA-Z0-9.-]/_}
  while read -r candidate; do
    if "$suits" "$candidate" </dev/null >/dev/null 2>&1; then
      echo "$candidate"
      return
    fi
  done < <(type -a -P "$program")
  mkdir -p "$(dirname "$prefix")"
  (
    if has flock; then flock 9; fi
    [ ! -e "$prefix/.installed" ] || exit 0
    has micromamba || fail "the tests need $program ($package). Put it on the PATH, or install micromamba."
    say "installing $package from conda-forge"
    rm -rf "$prefix"
    micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge "$package" </dev/null >&2 ||
      fail "micromamba could not install $package. Put $program on the PATH."
    touch "$prefix/.installed"
  ) 9>"$prefix.lock" || return
  [ -x "$prefix/bin/$program" ] || fail "conda-forge's $package has no $program"
  echo "$prefix/bin/$program"
}

is_recent_node() { "$1" -e 'process.exit(parseInt(process.versions.node) >= 22 ? 0 : 1)'; }

# Prints a node of version 22 or later, which the MCP conformance suite needs.
recent_node() { conda_program node 'nodejs>=22' is_recent_node; }
