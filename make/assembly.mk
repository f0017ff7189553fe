.PHONY: compare-assembly fuzz-assembly

# Compares the translation of Go's assembly with `go tool asm`, on the installed Go and on the modules
# that each folder of MODULES requires. Needs Go. For example: make compare-assembly ONLY=crypto/
compare-assembly: $(PACKAGES)
	$(BIN)/tsx scripts/assembly/compare.ts --only='$(ONLY)' $(MODULES)

# The long run of the translator's fuzzer. FUZZ_FLAGS=--help lists its options.
fuzz-assembly: $(PACKAGES)
	node --import tsx scripts/assembly/fuzz.ts $(FUZZ_FLAGS)
