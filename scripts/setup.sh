# Sourced by the other scripts: installs what is missing and builds.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
preset=${GRIDWRIGHT_PRESET:-release}
build="$root/build"
[[ $preset == release || $preset == ci ]] || build="$root/build-$preset"

build_packages=(g++ cmake ninja-build qt6-base-dev qt6-qpa-plugins libgl-dev libqcustomplot-dev libeigen3-dev
    libglpk-dev qt6-svg-dev fonts-dejavu-core)

# Installs those of the named Debian packages that are missing. Elsewhere, names them.
need_packages() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "This system has no apt. If the next step fails, install its equivalents of: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Packages are missing and sudo is not available. As root, run: apt-get install ${missing[*]}" >&2
            exit 2
        fi
        as_root=(sudo)
    fi
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Builds the named targets, or all. Everything goes to standard error, which leaves standard output to the program.
build_targets() {
    need_packages "${build_packages[@]}"
    if [[ ! -f $build/build.ninja || $(cat "$build/preset" 2>/dev/null) != "$preset" ]]; then
        cmake -S "$root" --preset "$preset" >&2
        echo "$preset" >"$build/preset"
    fi
    cmake --build "$build" --parallel "$(nproc)" --target "${@:-all}" | sed -u '/^ninja: no work to do/d; /Re-checking globbed/d' >&2
}
