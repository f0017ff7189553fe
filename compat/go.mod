module compat

go 1.26

require (
	github.com/Masterminds/semver/v3 v3.5.0
	github.com/google/btree v1.1.3
	github.com/shopspring/decimal v1.6.0
	github.com/tidwall/gjson v1.21.3
	github.com/yuin/goldmark v1.8.7
)

require (
	github.com/tidwall/match v1.2.0 // indirect
	github.com/tidwall/pretty v1.3.1 // indirect
)
