# The long run of the differential fuzzer. FUZZ_FLAGS=--help lists its options.
.PHONY: fuzz
fuzz: all
	node --import tsx scripts/fuzz/main.ts $(FUZZ_FLAGS)

# Compares the order of evaluation with gc's. Needs Go. ORDER_FLAGS=--help lists its options.
.PHONY: order
order: all
	node --import tsx scripts/order/main.ts $(ORDER_FLAGS)
