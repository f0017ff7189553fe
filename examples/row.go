package main

func cell(row []int, i int) int {
	if i < len(row) {
		return row[i]
	}
	return 0
}

func main() {
	println(cell([]int{1, 2, 3}, 1))
}
