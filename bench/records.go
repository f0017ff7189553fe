// records exercises the library as a report tool uses it: bufio, bytes.Buffer, strings, strconv,
// time, iterators, and the sorts of package slices, over lines of comma-separated values.
package main

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math/rand"
	"slices"
	"strconv"
	"strings"
	"time"
)

type sale struct {
	id       int
	day      time.Time
	city     string
	quantity int
	price    float64
}

func generate(count int) []byte {
	random := rand.New(rand.NewSource(3))
	syllables := strings.Fields("an ber cal dor el fen gra hol is jor")
	var file bytes.Buffer
	out := bufio.NewWriter(&file)
	for id := range count {
		day := time.Date(2020, 1, 1+random.Intn(1500), 0, 0, 0, 0, time.UTC)
		city := syllables[random.Intn(10)] + syllables[random.Intn(10)] + syllables[random.Intn(10)]
		fmt.Fprintf(out, "%d,%s, %s ,%d,%.2f\n", id, day.Format(time.DateOnly), city, random.Intn(20), random.Float64()*500)
	}
	out.Flush()
	return file.Bytes()
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(file []byte) iter.Seq[sale] {
	return func(yield func(sale) bool) {
		for lines := bufio.NewScanner(bytes.NewReader(file)); lines.Scan(); {
			fields := strings.Split(lines.Text(), ",")
			if !yield(sale{
				id:       must(strconv.Atoi(fields[0])),
				day:      must(time.Parse(time.DateOnly, fields[1])),
				city:     strings.ToUpper(strings.TrimSpace(fields[2])),
				quantity: must(strconv.Atoi(fields[3])),
				price:    must(strconv.ParseFloat(fields[4], 64)),
			}) {
				return
			}
		}
	}
}

func where[T any](items iter.Seq[T], keep func(T) bool) iter.Seq[T] {
	return func(yield func(T) bool) {
		for item := range items {
			if keep(item) && !yield(item) {
				return
			}
		}
	}
}

func report(file []byte, closed time.Weekday) {
	sales := slices.Collect(where(parse(file), func(s sale) bool { return s.day.Weekday() != closed }))
	slices.SortFunc(sales, func(a, b sale) int { return cmp.Or(cmp.Compare(a.price, b.price), a.id-b.id) })
	revenue := map[string]float64{}
	amounts := make([]float64, 0, len(sales))
	for _, s := range sales {
		amounts = append(amounts, float64(s.quantity)*s.price)
		revenue[s.city] += amounts[len(amounts)-1]
	}
	slices.Sort(amounts)
	cities := slices.Sorted(maps.Keys(revenue))
	slices.SortStableFunc(cities, func(a, b string) int { return cmp.Compare(revenue[b], revenue[a]) })
	fmt.Printf("%-9v %d sales, median %.2f, best %s with %.2f\n",
		closed, len(sales), amounts[len(amounts)/2], cities[0], revenue[cities[0]])
}

func main() {
	file := generate(150_000)
	for day := time.Sunday; day <= time.Saturday; day++ {
		report(file, day)
	}
}
