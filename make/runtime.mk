.PHONY: stress-runtime steady-heap

# Runs the programs in testdata/ while collecting at every STRESS'th allocation and poisoning what
# is freed, in one pause and concurrently. For example: make stress-runtime STRESS=1 ONLY=testdata/language
stress-runtime: all
	for processors in 1 2 8; do for verify in 0 1; do \
		GOMAXPROCS=$$processors GOMINICDEBUG=gcstress=$(or $(STRESS),10),gcverify=$$verify \
			$(BIN)/vitest run test/programs.test.ts -t '$(ONLY).* optimized' || exit 1; \
	done; done

# Checks that five minutes of allocation keep a steady size, and that a peak is given back.
steady-heap: all
	test "$$(bin/gominic run test/runtime/faults.go steady 5m)" = "true true true"
