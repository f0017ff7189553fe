// needs: go

// A setting that changes what a package does is counted.
package main

import (
	"archive/tar"
	"bytes"
	"fmt"
	"os"
	"runtime/metrics"
	"slices"
)

func main() {
	const name = "/godebug/non-default-behavior/tarinsecurepath:events"
	fmt.Println(slices.ContainsFunc(metrics.All(), func(d metrics.Description) bool { return d.Name == name }))
	var archive bytes.Buffer
	tar.NewWriter(&archive).WriteHeader(&tar.Header{Name: "../outside"})
	for _, setting := range []string{"", "tarinsecurepath=0"} {
		os.Setenv("GODEBUG", setting)
		_, err := tar.NewReader(bytes.NewReader(archive.Bytes())).Next()
		samples := []metrics.Sample{{Name: name}, {Name: "/godebug/non-default-behavior/none:events"}}
		metrics.Read(samples)
		fmt.Println(err, samples[0].Value.Uint64(), samples[1].Value.Kind() == metrics.KindBad)
	}
}
