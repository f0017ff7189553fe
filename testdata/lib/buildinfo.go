package main

import (
	"fmt"
	"runtime/debug"
)

func main() {
	info := debug.BuildInfo{
		GoVersion: "go1.26",
		Path:      "example.com/m/cmd",
		Main:      debug.Module{Path: "example.com/m", Version: "(devel)"},
		Deps: []*debug.Module{
			{Path: "example.com/a", Version: "v1.0.0", Sum: "h1:x"},
			{Path: "example.com/b", Version: "v2.0.0", Replace: &debug.Module{Path: "../b"}},
		},
		Settings: []debug.BuildSetting{{Key: "-tags", Value: "a b"}, {Key: "x=y", Value: "z=1"}},
	}
	parsed, err := debug.ParseBuildInfo(info.String())
	fmt.Println(parsed, err)
	for _, bad := range []string{"mod\tone\n", "path\tp\n=>\ta\tb\tc\n", "build\tkey\n", "build\tk=a b\n"} {
		parsed, err := debug.ParseBuildInfo(bad)
		fmt.Println(parsed == nil, err != nil)
	}
}
