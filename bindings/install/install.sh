# Installs or uninstalls, by one list of files. install.mk passes the folders in the environment.
# The installed files refer to each other by relative paths, so the prefix can be moved.
set -euo pipefail
umask 022

action=$1
version=$(sed -n 's/^#define SWH_VERSION "\(.*\)"/\1/p' include/swhyst.h)
soname=$(sed -n 's/^const SONAME: &str = "\(.*\)";/\1/p' build.rs)
library=libswhyst.so.$version

# sh does not expand the tilde in `make install PREFIX=~/x`, which would make a folder named ~.
for folder in "$BINDIR" "$LIBDIR" "$INCLUDEDIR" "$DATADIR"; do
    [[ $folder == /* ]] || { echo "$folder is not an absolute path; give PREFIX as one" >&2; exit 1; }
done

relative() {
    realpath --canonicalize-missing --no-symlinks --relative-to="$1" "$2"
}

# put MODE TARGET COMMAND...: the target is what the command prints.
put() {
    local mode=$1 target=$DESTDIR$2
    shift 2
    if [[ $action == install ]]; then
        "$@" >"$staged"
        install -D -m "$mode" "$staged" "$target"
    else
        rm -f "$target"
    fi
}

link() {
    if [[ $action == install ]]; then ln -sfn "$1" "$DESTDIR$2"; else rm -f "$DESTDIR$2"; fi
}

# Fills in a template that goes to the given folder.
template() {
    local text
    text=$(<"bindings/install/$1.in")
    text=${text//@VERSION@/"$version"}
    text=${text//@SONAME@/"$soname"}
    text=${text//@PREFIX@/"$(relative "$2" "$PREFIX")"}
    text=${text//@LIBDIR@/"$(relative "$PREFIX" "$LIBDIR")"}
    text=${text//@INCLUDEDIR@/"$(relative "$PREFIX" "$INCLUDEDIR")"}
    text=${text//@DATADIR@/"$(relative "$PREFIX" "$DATADIR")"}
    printf '%s\n' "$text"
}

matlab_build_script() {
    local text matlab=$DATADIR/swhyst/matlab
    text=$(<bindings/matlab/swhyst_build.m)
    text=${text/"'../../include'"/"'$(relative "$matlab" "$INCLUDEDIR")'"}
    text=${text/"'../../target/release/"/"'$(relative "$matlab" "$LIBDIR")/"}
    printf '%s\n' "$text"
}

staged=$(mktemp)
trap 'rm -f "$staged"' EXIT

put 755 "$BINDIR/swhyst" cat "$RELEASE/swhyst"
put 755 "$LIBDIR/$library" cat "$RELEASE/libswhyst.so"
link "$library" "$LIBDIR/$soname"
link "$soname" "$LIBDIR/libswhyst.so"
put 644 "$LIBDIR/libswhyst.a" cat "$RELEASE/libswhyst.a"
put 644 "$INCLUDEDIR/swhyst.h" cat include/swhyst.h
put 644 "$INCLUDEDIR/swhyst.hpp" cat bindings/cpp/swhyst.hpp
put 644 "$LIBDIR/pkgconfig/swhyst.pc" template swhyst.pc "$LIBDIR/pkgconfig"
for file in swhyst-config.cmake swhyst-config-version.cmake; do
    put 644 "$LIBDIR/cmake/swhyst/$file" template "$file" "$LIBDIR/cmake/swhyst"
done
for file in bindings/fortran/{*.f90,swhyst/*.inc} bindings/matlab/{+swhyst/*.m,gateway/*.[ch]}; do
    put 644 "$DATADIR/swhyst/${file#bindings/}" cat "$file"
done
put 644 "$DATADIR/swhyst/matlab/swhyst_build.m" matlab_build_script
for file in LICENSE-*; do
    put 644 "$DATADIR/doc/swhyst/$file" cat "$file"
done

if [[ $action == uninstall ]]; then
    for folder in "$LIBDIR/cmake/swhyst" "$DATADIR/swhyst" "$DATADIR/doc/swhyst"; do
        [[ ! -d $DESTDIR$folder ]] || find "$DESTDIR$folder" -type d -empty -delete
    done
fi
echo "swhyst $version is ${action}ed: $DESTDIR$PREFIX"
