// Wordfreq prints the most frequent words of its standard input.
package main

import (
	"bufio"
	"fmt"
	"os"
	"sort"
	"strings"
	"unicode"
)

type entry struct {
	word  string
	count int
}

func main() {
	counts := map[string]int{}
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		for _, word := range strings.FieldsFunc(lines.Text(), isSeparator) {
			counts[strings.ToLower(word)]++
		}
	}
	if err := lines.Err(); err != nil {
		fmt.Fprintln(os.Stderr, "wordfreq:", err)
		os.Exit(1)
	}

	entries := make([]entry, 0, len(counts))
	for word, count := range counts {
		entries = append(entries, entry{word, count})
	}
	sort.Slice(entries, func(i, j int) bool {
		a, b := entries[i], entries[j]
		return a.count > b.count || a.count == b.count && a.word < b.word
	})
	for _, e := range entries[:min(5, len(entries))] {
		fmt.Printf("%-8s %2d %s\n", e.word, e.count, strings.Repeat("#", min(e.count, 60)))
	}
}

func isSeparator(r rune) bool { return !unicode.IsLetter(r) }
