# The long run of the parser's and checker's fuzzer. FUZZ_FLAGS=--help lists its options.
.PHONY: fuzz-front-end
fuzz-front-end: $(PACKAGES)
	node --import tsx scripts/fuzz-front-end.ts $(FUZZ_FLAGS)
