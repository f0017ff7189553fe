package passing

import (
	"flag"
	"fmt"
	"os"
	"testing"
)

var (
	greeting     = flag.String("greeting", "none", "")
	isTestAtInit = testing.Testing()
)

func TestMain(m *testing.M) {
	flag.Parse()
	fmt.Println("greeting:", *greeting, isTestAtInit)
	m.Run()
}

func note(t *testing.T, text string) {
	t.Helper()
	t.Log(text)
}

func TestTable(t *testing.T) {
	for _, name := range []string{"one two", "same", "same", ""} {
		t.Run(name, func(t *testing.T) { note(t, "first\nsecond") })
	}
	fmt.Fprint(t.Output(), "unfinished")
}

func TestParallel(t *testing.T) {
	dir := t.TempDir()
	t.Cleanup(func() { t.Log("cleaned up:", t.Context().Err()) })
	t.Run("child", func(t *testing.T) {
		t.Parallel()
		t.Log(os.WriteFile(dir+"/file", nil, 0o600))
	})
	t.Log("parent returns")
}

func TestSkipped(t *testing.T) {
	if testing.Short() {
		t.Skip("too long")
	}
}

func FuzzDouble(f *testing.F) {
	f.Add(1, "x")
	f.Fuzz(func(t *testing.T, n int, s string) { t.Logf("%d %q", Double(n), s) })
}

var kept []byte

func BenchmarkCounted(b *testing.B) {
	b.Run("allocating", func(b *testing.B) {
		for range b.N {
			kept = make([]byte, 64)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(12.5, "things/op")
	})
}

func BenchmarkLoop(b *testing.B) {
	iterations := 0
	for b.Loop() {
		iterations++
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(iterations), "iterations")
}
