#!/usr/bin/env bash
# Unpacks an ngspice with OSDI into target/ngspice, from the backports of this machine's own Debian
# mirror. apt works on private lists, so the machine's configuration stays as it is. Libraries that
# ngspice needs are installed if they are missing.
source "$(dirname "$0")/../../tests/suites/common.bash"

home=$root/target/ngspice
source /etc/os-release

mirror() {
    apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE) $(COMPONENT)' |
        awk -v release="$VERSION_CODENAME" '$2 == release && $3 == "main" && !found++ { print $1 }'
}

download() {
    local uri keyring=/usr/share/keyrings/debian-archive-keyring.gpg
    uri=$(mirror)
    [[ $uri ]] || { echo "apt has no Debian mirror for $VERSION_CODENAME" >&2; exit 1; }
    rm -rf "$home"
    mkdir -p "$home"/apt/{lists/partial,cache,none}
    echo "deb [signed-by=$keyring] $uri $VERSION_CODENAME-backports main" >"$home/apt/sources.list"
    local apt=(apt-get -qq -o "Dir::Etc::SourceList=$home/apt/sources.list"
        -o "Dir::Etc::SourceParts=$home/apt/none" -o "Dir::State::Lists=$home/apt/lists"
        -o "Dir::Cache=$home/apt/cache" -o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3)
    echo "Fetching ngspice into target/ngspice"
    "${apt[@]}" update
    (cd "$home" && "${apt[@]}" download ngspice && mv ngspice_*.deb package.deb)
    rm -rf "$home/apt"
}

unpack() {
    dpkg -x "$home/package.deb" "$home"
    # The start-up script names the code models by their installed paths.
    sed -i "s|\([[:space:]]\)/usr/lib/|\1$home/usr/lib/|" "$home/usr/share/ngspice/scripts/spinit"
    mkdir -p "$home/bin"
    printf '#!/bin/sh\nSPICE_SCRIPTS="%s" exec "%s" "$@"\n' \
        "$home/usr/share/ngspice/scripts" "$home/usr/bin/ngspice" >"$home/bin/ngspice"
    chmod +x "$home/bin/ngspice"
}

[[ -f $home/package.deb ]] || download
grep -qsF "$home/usr/bin" "$home/bin/ngspice" || unpack
mapfile -t libraries < <(dpkg-deb -f "$home/package.deb" Depends | tr , '\n' | awk '{ print $1 }')
need_packages "${libraries[@]}"
