# shellcheck shell=sh
# SPDX-License-Identifier: MIT
# What the scripts share: installing packages and building. Set source_dir, then source this.

: "${source_dir:?}"

# Debian's names for what building and running need.
build_packages="autoconf automake dbus-daemon gcc libc6-dev libglib2.0-dev libjson-glib-dev
    libsystemd-dev libtool make nettle-dev pkgconf"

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

# need_packages NAME...: installs those that are missing, along with the build's own.
need_packages() {
    # shellcheck disable=SC2086 # a list
    set -- $build_packages "$@"
    if ! command -v apt-get >/dev/null; then
        say "This needs the following, which your system may name differently: $*"
        return
    fi

    missing=
    for package; do
        dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0

    say "Installing:$missing"
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    apt="$as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 -y"
    # shellcheck disable=SC2086 # lists
    {
        quietly "$work_dir/apt.log" $apt update || say "Trying the package lists that are here."
        quietly "$work_dir/apt.log" $apt install --no-install-recommends $missing
    }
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

# Installs what tests and linters take from npm, outside the source tree. Exports SC_NODE_MODULES.
need_node_modules() {
    set -- cubing@0.63.4 gan-web-bluetooth@3.0.2 puppeteer-core@24.43.1 esbuild@0.28.2 \
        eslint@9.39.5 @eslint/js@9.39.5 globals@17.15.0 typescript@5.9.3 @types/chrome@0.3.10
    export SC_NODE_MODULES="${SC_NODE_MODULES:-$work_dir/node/node_modules}"
    for module; do
        [ ! -d "$SC_NODE_MODULES/${module%@*}" ] || continue
        command -v npm >/dev/null || (need_packages nodejs npm)
        quietly "$work_dir/npm.log" npm install --prefix "${SC_NODE_MODULES%/*}" --no-audit \
            --no-fund --ignore-scripts "$@"
        return
    done
}
