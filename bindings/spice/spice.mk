# The ngspice module and its subcircuits. See docs/spice.md.

PREFIX ?= /usr/local
SPICE := target/spice
SPICE_MODULE = $(PREFIX)/lib/swhyst/swhyst.osdi
SPICE_LIBRARY = $(PREFIX)/share/swhyst/swhyst.lib
# The subcircuits load the module from the path $(1), so that a netlist needs only to include them.
spice_library = awk -v path="'$(1)'" '$$1 == "pre_osdi" { $$2 = path } 1' bindings/spice/swhyst.lib

.PHONY: spice ngspice bench-spice install-spice uninstall-spice

spice:
	$(CARGO) rustc --locked --profile osdi --lib --crate-type cdylib --no-default-features \
	    --features osdi -- -C link-arg=-Wl,-Bsymbolic
	install -D target/osdi/libswhyst.so $(SPICE)/swhyst.osdi
	$(call spice_library,$(CURDIR)/$(SPICE)/swhyst.osdi) >$(SPICE)/swhyst.lib

# Debian 12's own ngspice has no OSDI. This unpacks one that has into target/ngspice.
ngspice:
	bash bindings/spice/fetch-ngspice.sh

bench-spice: all spice ngspice
	@bash -c 'source tests/suites/common.bash; need_python numpy==2.2.6; python tests/spice/benchmark.py'

install: install-spice
uninstall: uninstall-spice

install-spice: spice
	install -D $(SPICE)/swhyst.osdi "$(DESTDIR)$(SPICE_MODULE)"
	install -d "$(DESTDIR)$(PREFIX)/share/swhyst"
	$(call spice_library,$(SPICE_MODULE)) >"$(DESTDIR)$(SPICE_LIBRARY)"
	chmod 644 "$(DESTDIR)$(SPICE_LIBRARY)"

uninstall-spice:
	rm -f "$(DESTDIR)$(SPICE_MODULE)" "$(DESTDIR)$(SPICE_LIBRARY)"
