// A zone west of Greenwich whose offset has odd seconds survives the binary form.
package main

import (
	"fmt"
	"time"
)

func main() {
	data, _ := time.Date(1900, 1, 1, 0, 0, 0, 0, time.FixedZone("LMT", -17762)).MarshalBinary()
	var back time.Time
	fmt.Println(back.UnmarshalBinary(data))
	fmt.Println(back.Zone())
}
