# Both targets need Go.
.PHONY: api tables

# Measures lib/ against Go's API. `make api API=-v` also lists what is missing.
api:
	go run scripts/api/*.go $(API)

# Rewrites the generated files of lib/.
tables:
	go run scripts/tables/*.go
