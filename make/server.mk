.PHONY: load-server

# Loads examples/server.go with wrk beside gc's build. Needs Go and wrk. WRITE=1 updates the docs.
load-server: all
	scripts/offline $(BIN)/tsx scripts/load-server.ts $(or $(DURATION),8) $(if $(WRITE),--write)
