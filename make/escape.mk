.PHONY: escape-rate verify-escape

# Compares escape analysis with gc's on the Go distribution's own tests of it.
escape-rate: all
	node --import tsx scripts/escape-rate.ts

# Runs the programs in testdata/ with dead frames poisoned and shared strings checked.
verify-escape: all
	TESTDATA_FLAGS=-d=escape/verify $(BIN)/vitest run test/programs.test.ts -t ' optimized'
