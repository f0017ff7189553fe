# Runs bench/ beside gc. Needs Go. BENCH_FLAGS=-help lists the options.
.PHONY: bench
bench: all
	go run scripts/bench/*.go $(BENCH_FLAGS)
