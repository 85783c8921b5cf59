# shellcheck shell=bash
# What the machine must have, and how to get it. Everything here prints to stderr: stdout is the command's own.

say() { echo "maquette: $*" >&2; }
fail() { say "$@"; exit 1; }
has() { command -v "$1" >/dev/null 2>&1; }

has_library() {
  PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null | grep -F "$1" >/dev/null
}

# present NEED: whether the machine meets it.
present() {
  case $1 in
    jdk) find_java javac >/dev/null ;;
    maven) has mvn ;;
    opengl)
      [ "$(uname)" = Darwin ] ||
        { has_library libEGL.so.1 && has_library libGL.so.1 &&
          { has_library libEGL_mesa.so || has_library libEGL_nvidia.so; }; }
      ;;
    node) has node && has npm ;;
    chromium) has chromium || has chromium-browser || has google-chrome || [ -d /Applications/Chromium.app ] ;;
    *) has "$1" ;;
  esac
}

debian_jdk() {
  local package
  for package in openjdk-25-jdk-headless openjdk-21-jdk-headless; do
    if apt-cache show "$package" >/dev/null 2>&1; then
      echo "$package"
      return
    fi
  done
  echo openjdk-21-jdk-headless
}

# packages MANAGER NEED...: the packages that meet the needs.
packages() {
  local manager=$1 need
  shift
  for need in "$@"; do
    case $manager:$need in
      apt-get:jdk) debian_jdk ;;
      dnf:jdk) echo java-latest-openjdk-devel ;;
      pacman:jdk) echo jdk-openjdk ;;
      brew:jdk) echo openjdk ;;
      apt-get:opengl) echo libegl1 libegl-mesa0 libgl1 libopengl0 libgl1-mesa-dri ;;
      dnf:opengl) echo mesa-libEGL mesa-libGL mesa-dri-drivers ;;
      *:opengl) echo mesa ;;
      brew:node) echo node ;;
      *:node) echo nodejs npm ;;
      apt-get:ps) echo procps ;;
      *:ps) echo procps-ng ;;
      apt-get:psql) echo postgresql-client ;;
      *:psql) echo postgresql ;;
      dnf:shellcheck) echo ShellCheck ;;
      dnf:ffmpeg) echo ffmpeg-free ;;
      *) echo "$need" ;;
    esac
  done | xargs
}

install_with_apt() {
  local sudo='' answer
  local command
  command="sudo apt-get update && sudo apt-get install $(packages apt-get "$@")"
  if [ -t 0 ] && [ -t 2 ]; then
    read -r -p "maquette: install $(packages apt-get "$@")? [Y/n] " answer
    case $answer in [nN]*) fail "when you are ready, run: $command" ;; esac
    [ "$(id -u)" = 0 ] || sudo=sudo
  elif [ "$(id -u)" != 0 ]; then
    sudo='sudo -n'
    $sudo true 2>/dev/null || fail "packages are missing. Run: $command"
  fi
  say "installing $(packages apt-get "$@")"
  $sudo apt-get update -qq </dev/null >&2 || true
  # shellcheck disable=SC2046 # one word a package
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    $(packages apt-get "$@") </dev/null >&2 || true
}

# require NEED...: installs what is missing on Debian and Ubuntu, and names the command elsewhere.
require() {
  local need missing=()
  for need in "$@"; do
    present "$need" || missing+=("$need")
  done
  if [ ${#missing[@]} = 0 ]; then
    return
  elif has apt-get; then
    install_with_apt "${missing[@]}"
  elif has dnf; then
    fail "packages are missing. Run: sudo dnf install $(packages dnf "${missing[@]}")"
  elif has pacman; then
    fail "packages are missing. Run: sudo pacman -S $(packages pacman "${missing[@]}")"
  elif has brew; then
    fail "packages are missing. Run: brew install $(packages brew "${missing[@]}")"
  fi
  for need in "${missing[@]}"; do
    if ! present "$need"; then
      [ "$need" != jdk ] || fail "no JDK 21 or later was found. Install one, such as Temurin, and set JAVA_HOME to it."
      fail "$need is missing. Install it with your system's package manager and run this again."
    fi
  done
}
