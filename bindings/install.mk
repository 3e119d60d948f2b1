# `make install` and `make uninstall`, for Linux. See docs/install.md.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share

install_script = RELEASE="$(RELEASE)" DESTDIR="$(DESTDIR)" PREFIX="$(PREFIX)" BINDIR="$(BINDIR)" \
    LIBDIR="$(LIBDIR)" INCLUDEDIR="$(INCLUDEDIR)" DATADIR="$(DATADIR)" bash bindings/install/install.sh

.PHONY: install uninstall abi-baseline

install: all
	@$(install_script) install

uninstall:
	@$(install_script) uninstall

# Records this version's header, which tests/suites/abi.sh holds every later one to.
abi-baseline:
	bash tests/abi/record.sh
