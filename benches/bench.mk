.PHONY: bench

# `make bench PARTS="newton steps"` runs some of the parts in benches/figures/main.rs.
bench:
	$(CARGO) bench --locked --no-default-features --bench figures -- $(PARTS)
