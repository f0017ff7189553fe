# These targets need Go.
.PHONY: api release-gaps tables

# Measures lib/ against Go's API. `make api API=-v` also lists what is missing.
api:
	go run scripts/api/*.go $(API)

# The names, hooks and settings that the installed Go needs and gominic lacks. GOTOOLCHAIN picks it.
release-gaps: dist/runtime.o
	go run scripts/api/*.go -gaps

# Rewrites the generated files of lib/.
tables:
	go run scripts/tables/*.go
