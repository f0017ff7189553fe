.PHONY: tables

# Rewrites the generated files of lib/. Needs Go.
tables:
	go run scripts/tables/*.go
