# The long run of the optimizer's comparison with brute force.
.PHONY: fuzz-facts
fuzz-facts: $(PACKAGES)
	SSA_CASES=3000 $(BIN)/vitest run test/ssa/facts.test.ts
