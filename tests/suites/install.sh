# `make install`, as users of a staged and then moved prefix meet it outside the checkout.
source "$(dirname "$0")/bindings.bash"
need_packages cmake g++ gfortran pkg-config octave octave-dev

away=$(mktemp -d)
trap 'rm -rf "$away"' EXIT

fails_with 'not an absolute path' make --silent install DESTDIR="$away/refused/" PREFIX=relative
make --silent install DESTDIR="$away/stage" PREFIX=/opt/swhyst
prefix=$away/moved
mv "$away/stage/opt/swhyst" "$prefix"
[[ -z $(find "$away/stage" ! -type d) ]]
"$prefix/bin/swhyst" loop --ms 1 --hk 1 2>/dev/null | grep -c '^H' >/dev/null
passed "the command runs from the moved prefix"

mkdir "$away/user"
cp tests/scenario/scenario.* tests/install/CMakeLists.txt "$away/user"
build_c_scenario
"$out/c-scenario" | canonical >"$away/expected.txt"
gives_scenario() {
    "$@" | canonical | diff "$away/expected.txt" -
}
needs_soname() {
    readelf -d "$1" | grep -c 'NEEDED.*\[libswhyst\.so\.0\]' >/dev/null
}

with_pkg_config() (
    cd "$away/user"
    export PKG_CONFIG_PATH=$1/pkgconfig LD_LIBRARY_PATH=$1
    [[ $(pkg-config --modversion swhyst) == "$(awk '/^version/ { print substr($2, 2) }' ../expected.txt)" ]]
    [[ -f $(pkg-config --variable=fortran_source swhyst) ]]
    cc scenario.c $(pkg-config --cflags --libs swhyst) -o shared
    needs_soname shared
    gives_scenario ./shared
    cc scenario.c -l:libswhyst.a -Wl,--as-needed $(pkg-config --static --cflags --libs swhyst) -o static
    LD_LIBRARY_PATH= gives_scenario ./static
)
with_pkg_config "$prefix/lib"
passed "pkg-config, shared and static"

cmake -S "$away/user" -B "$away/build" -DCMAKE_PREFIX_PATH="$prefix" >"$out/cmake.log"
cmake --build "$away/build" --parallel 2 >>"$out/cmake.log"
for program in c cpp fortran; do
    needs_soname "$away/build/$program"
    gives_scenario "$away/build/$program"
done
passed "CMake, for C, C++ and Fortran"

(
    cd "$away/user"
    octave=(octave-cli --norc --quiet --no-history --path "$prefix/share/swhyst/matlab")
    "${octave[@]}" --eval swhyst_build
    rm "$prefix"/lib/libswhyst.so*
    gives_scenario "${octave[@]}" --eval scenario
    gives_scenario "$away/build/static"
)
passed "the installed MATLAB package and swhyst::static, with no shared library left"

layout=(PREFIX="$away/multiarch" LIBDIR="$away/multiarch/lib/some-linux-gnu")
make --silent install "${layout[@]}"
with_pkg_config "$away/multiarch/lib/some-linux-gnu"
make --silent uninstall "${layout[@]}"
[[ -z $(find "$away/multiarch" ! -type d) ]]
passed "a deeper LIBDIR, and make uninstall"
