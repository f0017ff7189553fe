.PHONY: fuzz-backend

# Random SSA against an interpreter, and random loops against their unoptimized build.
fuzz-backend: all
	SEEDS=$(or $(SEEDS),100) $(BIN)/vitest run test/amd64/random.test.ts test/amd64/loops.test.ts
