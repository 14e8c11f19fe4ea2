# shellcheck shell=bash
# Packages and builds, for bsfw and .ci/run. Expects $root and $build. All it says goes to standard error.
: "${root:?}" "${build:?}"

product_packages=(g++ cmake ninja-build libopenmpi-dev openmpi-bin libeigen3-dev libyaml-cpp-dev libcli11-dev libfmt-dev
  nlohmann-json3-dev zlib1g-dev libbz2-dev librandom123-dev libmetis-dev)
simulation_packages=(libsimgrid-dev)
test_packages=(libgtest-dev libgmock-dev libbenchmark-dev librapidcheck-dev glpk-utils coinor-clp python3-venv
  coinor-libcoinutils-dev lp-solve python3-pulp git make dpkg-dev file)

# Open MPI refuses root unless it is told twice; in a container root is the only user.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1

say() { echo "bsfw: $*" >&2; }

need_packages() {
  local installed package missing=() as_root=()
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    [[ -f $build/CMakeCache.txt ]] || say "this is not Debian or Ubuntu; install your system's equivalents of: $*"
    return 0
  fi
  installed=$(dpkg-query -W -f '${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $'\n'$installed == *$'\n'"$package installed"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "there is no sudo here; ask an administrator to run: apt-get install ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  say "installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || say "could not refresh the package lists; trying the old ones"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
    >/dev/null </dev/null
  reconfigure=yes
}

# Installs a requirements file into $build/venv, or the folder named second, once for each version of it.
need_python() {
  local stamp python=python3 venv=$build/${2:-venv}
  stamp=$venv/$(cksum <"$1" | tr ' ' -).installed
  [[ ! -f $stamp ]] || return 0
  [[ ! -x /usr/bin/python3 ]] || python=/usr/bin/python3
  say "installing the Python packages of ${1#"$root"/} into $venv"
  [[ -x $venv/bin/pip ]] || "$python" -m venv "$venv" >&2
  "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$1" >&2 </dev/null
  touch "$stamp"
}

configure() {
  local generator=()
  mkdir -p "$build"
  if [[ ! -f $build/CMakeCache.txt ]] && command -v ninja >/dev/null; then generator=(-G Ninja); fi
  if ! cmake -S "$root" -B "$build" "${generator[@]}" "$@" >"$build/configure.log" 2>&1; then
    cat "$build/configure.log" >&2
    exit 1
  fi
  reconfigure=
}

build_targets() {
  [[ -z ${reconfigure:-} && (-f $build/build.ninja || -f $build/Makefile) ]] || configure
  # Shows the steps that compile or link, and their messages; a build with nothing to do is silent.
  cmake --build "$build" --parallel "$(nproc)" --target "$@" </dev/null |
    { grep --line-buffered -vE 'no work to do|Re-checking globbed|Built target' || true; } >&2
}

prepare_tests() {
  need_packages "${product_packages[@]}" "${simulation_packages[@]}" "${test_packages[@]}"
  need_python "$root/tests/requirements.txt"
  configure -DBSF_TESTS=ON -DBSF_PYTHON="$build/venv/bin/python"
}
