# shellcheck shell=sh
# SPDX-License-Identifier: MIT
# What the scripts share: installing packages and building. Set source_dir, then source this.

: "${source_dir:?}"

# Debian's names for what building and running need. Ubuntu 22.04 has them too.
build_packages="autoconf automake dbus gcc libc6-dev libglib2.0-dev libjson-glib-dev
    libsystemd-dev libtool make nettle-dev pkgconf"
# What a package needs besides.
# shellcheck disable=SC2034 # for the scripts that build one
release_packages="gi-docgen gobject-introspection libevdev-dev libgirepository1.0-dev valac
    xz-utils"

# One folder for each checkout, so that two of them never share objects.
cache_dir=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/smartcubed
work_dir=${SC_WORK_DIR:-$cache_dir/build-$(printf %s "$source_dir" | cksum | cut -d' ' -f1)}

say() {
    printf '%s\n' "$*" >&2
}

# quietly LOG COMMAND...: shows the command's output only if it fails.
quietly() {
    quiet_log=$1
    shift
    mkdir -p "$(dirname "$quiet_log")"
    "$@" >"$quiet_log" 2>&1 && return
    tail -n 40 "$quiet_log" >&2
    say "Failed: $*. All of its output is in $quiet_log"
    return 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Prints apt, dnf, pacman or nothing. Fedora and Arch can have an apt that manages no packages.
package_manager() {
    if command -v apt-get >/dev/null && dpkg-query -W dpkg >/dev/null 2>&1; then
        echo apt
    elif command -v dnf >/dev/null; then
        echo dnf
    elif command -v pacman >/dev/null; then
        echo pacman
    fi
}

# package_names MANAGER DEBIAN-NAME...
package_names() (
    names_for=$1
    shift
    for wanted; do
        dnf=$wanted pacman=$wanted
        while read -r debian fedora arch; do
            [ "$debian" != "$wanted" ] || dnf=$fedora pacman=$arch
        done <"$source_dir/contrib/packages"
        case $names_for in
        dnf) echo "$dnf" ;;
        pacman) echo "$pacman" ;;
        *) echo "$wanted" ;;
        esac
    done | tr , '\n' | sort -u
)

# is_installed MANAGER NAME
is_installed() {
    case $1 in
    apt) dpkg-query -W -f '${Status}\n' "$2" | grep -q 'ok installed' ;;
    dnf) rpm -q --whatprovides "$2" ;;
    pacman) pacman -T "$2" ;;
    esac >/dev/null 2>&1
}

install_with_apt() {
    say "Installing: $*"
    apt="as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 -y"
    # shellcheck disable=SC2086 # a list
    {
        quietly "$work_dir/apt.log" $apt update || say "Trying the package lists that are here."
        quietly "$work_dir/apt.log" $apt install --no-install-recommends "$@"
    }
}

# offer_to_run COMMAND...: runs it as root if the user agrees. Otherwise ends the script.
offer_to_run() {
    [ "$(id -u)" = 0 ] || set -- sudo "$@"
    if [ -t 0 ]; then
        printf 'Some packages are missing. Run "%s" now? [y/N] ' "$*" >&2
        read -r answer || answer=
        case $answer in
        [Yy] | [Yy][Ee][Ss]) "$@" >&2 && return ;;
        esac
    fi
    say "Install the missing packages with this command, and then try again:
  $*"
    exit 1
}

# need_packages DEBIAN-NAME...: installs those that are missing, along with the build's own.
need_packages() {
    # shellcheck disable=SC2086 # a list
    set -- $build_packages "$@"
    manager=$(package_manager)
    if [ -z "$manager" ]; then
        say "This needs the following, which your system may name differently: $*"
        return
    fi

    missing=
    for name_here in $(package_names "$manager" "$@"); do
        is_installed "$manager" "$name_here" || missing="$missing $name_here"
    done
    [ -n "$missing" ] || return 0

    # shellcheck disable=SC2086 # a list
    case $manager in
    apt) install_with_apt $missing ;;
    dnf) offer_to_run dnf install $missing ;;
    pacman) offer_to_run pacman -S --needed $missing ;;
    esac
}

# Autotools writes beside its input, so it works on a mirror of the tree, made of links.
mirror_source() {
    mirror=$work_dir/source
    mkdir -p "$mirror"
    for entry in "$source_dir"/*; do
        case ${entry##*/} in
        Makefile.in | aclocal.m4 | autom4te.cache | build | build-aux | config.h.in* | configure | \
            configure~ | config.status) ;;
        *) ln -sfn "$entry" "$mirror/${entry##*/}" ;;
        esac
    done
    if [ ! -x "$mirror/configure" ] || [ ! -f "$mirror/build-aux/ltmain.sh" ]; then
        quietly "$work_dir/autoreconf.log" autoreconf -i "$mirror"
    fi
}

# build NAME [CONFIGURE-ARGUMENT...]: builds outside the source tree, and sets build_dir.
build() {
    build_dir=$work_dir/$1
    shift
    say "Building in $build_dir"
    mirror_source
    mkdir -p "$build_dir"
    if [ -f "$build_dir/Makefile" ] && [ "$*" != "$(cat "$build_dir/arguments")" ]; then
        quietly "$build_dir/clean.log" make -C "$build_dir" clean
    fi
    printf '%s\n' "$*" >"$build_dir/arguments"
    # Every time, since what it looks for may have been installed since the last.
    quietly "$build_dir/configure.log" env -C "$build_dir" ../source/configure "$@"
    quietly "$build_dir/make.log" make -C "$build_dir" -j"$(nproc)"
}

# make_tarball NAME: empties a folder, and makes a release in it. Sets package_dir and tarball.
make_tarball() {
    package_dir=$work_dir/$1
    say "Building in $package_dir"
    mirror_source
    rm -rf "$package_dir"
    mkdir -p "$package_dir/dist"
    quietly "$package_dir/configure.log" \
        env -C "$package_dir/dist" ../../source/configure --disable-dependency-tracking
    quietly "$package_dir/dist.log" make -C "$package_dir/dist" dist XZ_OPT=-1
    mv "$package_dir"/dist/*.tar.xz "$package_dir"
    # shellcheck disable=SC2034 # for the caller
    tarball=$(echo "$package_dir"/*.tar.xz)
}

# Installs what tests and linters take from npm, outside the source tree. Exports SC_NODE_MODULES.
need_node_modules() {
    set -- cubing@0.63.4 gan-web-bluetooth@3.0.2 puppeteer-core@24.43.1 esbuild@0.28.2 \
        eslint@9.39.5 @eslint/js@9.39.5 globals@17.15.0 typescript@5.9.3 @types/chrome@0.3.10 \
        web-ext@8.10.0
    export SC_NODE_MODULES="${SC_NODE_MODULES:-$work_dir/node/node_modules}"
    for module; do
        [ ! -d "$SC_NODE_MODULES/${module%@*}" ] || continue
        command -v npm >/dev/null || (need_packages nodejs npm)
        quietly "$work_dir/npm.log" npm install --prefix "${SC_NODE_MODULES%/*}" --no-audit \
            --no-fund --ignore-scripts "$@"
        return
    done
}
