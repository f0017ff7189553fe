# The long run of the differential fuzzer. FUZZ_FLAGS=--help lists its options.
.PHONY: fuzz
fuzz: all
	node --import tsx scripts/fuzz/main.ts $(FUZZ_FLAGS)
