// The modules that `make compat` tests. Nothing here imports them, so do not run `go mod tidy`.
module gominic/compat

go 1.26

require (
	github.com/Masterminds/semver/v3 v3.3.1
	github.com/cespare/xxhash/v2 v2.3.0
	github.com/google/btree v1.1.3
	github.com/rivo/uniseg v0.4.7
	github.com/tidwall/gjson v1.18.0
	github.com/tidwall/match v1.1.1 // indirect
	github.com/tidwall/pretty v1.2.0 // indirect
	github.com/yuin/goldmark v1.7.8
)
