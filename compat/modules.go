// Package compat names the modules whose tests and benchmarks `make compat` runs.
package compat

import (
	_ "github.com/Masterminds/semver/v3"
	_ "github.com/google/btree"
	_ "github.com/shopspring/decimal"
	_ "github.com/tidwall/gjson"
	_ "github.com/yuin/goldmark"
)
