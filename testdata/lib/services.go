// Packages encoding/binary, log, flag and context.
package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"time"
)

type header struct {
	Magic   [2]byte
	Valid   bool
	_       [3]byte
	Length  int32
	Weights [2]float32
	Phase   complex64
}

func encodings() {
	original := header{Magic: [2]byte{'G', 'o'}, Valid: true, Length: -2, Weights: [2]float32{1, 2}, Phase: 3i}
	for _, order := range []binary.ByteOrder{binary.BigEndian, binary.NativeEndian, struct{ binary.ByteOrder }{binary.BigEndian}} {
		var buffer bytes.Buffer
		var decoded header
		fmt.Printf("%v %v %x\n", order, binary.Write(&buffer, order, &original), &buffer)
		fmt.Println(binary.Read(&buffer, order, &decoded), decoded == original, binary.Read(&buffer, order, &decoded))
	}
	fmt.Println(binary.Size([]header{{}, {}}), binary.Size(0), binary.Size((*int8)(nil)))
	fmt.Println(binary.Append([]byte{9}, binary.BigEndian, []uint16{1, 2}))
	fmt.Println(binary.Append(nil, binary.BigEndian, "text"))
	fmt.Println(binary.Decode([]byte{1}, binary.BigEndian, new(uint16)))
	fmt.Println(binary.Decode([]byte{1}, binary.BigEndian, uint8(0)))
	for _, n := range []int64{0, -1, 300, -1 << 63} {
		encoded := binary.AppendVarint(nil, n)
		decoded, length := binary.Varint(encoded)
		_, err := binary.ReadVarint(bytes.NewReader(encoded[:length-1]))
		fmt.Println(encoded, decoded, err)
	}
	fmt.Println(binary.Uvarint(bytes.Repeat([]byte{0xff}, 11)))
}

func logging() {
	log.SetOutput(os.Stdout)
	log.SetFlags(log.Lshortfile | log.Lmsgprefix)
	log.SetPrefix("note: ")
	log.Print("a", 1, 2)
	log.Default().Printf("%03d\n", 7)
	log.Output(1, "")
	var stamped bytes.Buffer
	log.New(&stamped, "> ", log.LstdFlags|log.Lmicroseconds|log.LUTC).Println("now")
	_, err := time.Parse("> 2006/01/02 15:04:05.000000 now\n", stamped.String())
	fmt.Println(err)
	defer func() { fmt.Println(recover()) }()
	log.Panicf("%s", "stop")
}

func flags() {
	for i, arguments := range [][]string{
		{"-v", "--n=0x10", "-wait", "1m", "-each", "a", "-each=b", "--", "-rest"},
		{"-name", "x", "-", "-v"}, {"-n", "1e3"}, {"-v=maybe"}, {"-n"}, {"---n"}, {"-unknown"}, {"-h"},
	} {
		set := flag.NewFlagSet("tool", flag.ContinueOnError)
		set.SetOutput(os.Stdout)
		if arguments[0] != "-h" {
			set.Usage = func() {}
		}
		set.Bool("v", false, "say more")
		set.Int("n", 3, "repeat `count` times")
		set.Float64("ratio", 0, "two\nlines")
		set.String("name", "world", "whom to greet")
		set.Duration("wait", time.Second, "how long")
		set.TextVar(new(time.Time), "since", time.Unix(0, 0).UTC(), "when")
		set.Func("each", "may repeat", func(s string) error { fmt.Print(s, ";"); return nil })
		fmt.Println(i, set.Parse(arguments), set.NFlag(), set.Args())
		set.Visit(func(f *flag.Flag) { fmt.Printf("  %s=%v %[2]T\n", f.Name, f.Value) })
	}
}

type key string

// foreign is a context that this package's own know nothing about.
type foreign struct {
	context.Context
	done chan struct{}
}

func (f foreign) Done() <-chan struct{} { return f.done }

func (f foreign) Err() error {
	select {
	case <-f.done:
		return context.Canceled
	default:
		return nil
	}
}

func contexts() {
	parent, cancel := context.WithCancelCause(context.WithValue(context.Background(), key("k"), "v"))
	first, cancelFirst := context.WithCancel(parent)
	second, cancelSecond := context.WithTimeout(context.WithValue(parent, 1, 2), time.Hour)
	defer cancelSecond()
	shielded, ran := context.WithoutCancel(second), make(chan bool)
	context.AfterFunc(second, func() { ran <- true })
	fmt.Println(first, context.AfterFunc(parent, func() { panic("stopped") })())
	cancelFirst()
	cancel(errors.New("shutdown"))
	fmt.Println(<-ran, context.Cause(first), second.Err(), context.Cause(second), context.Cause(shielded), shielded.Value(key("k")))

	outside := foreign{context.TODO(), make(chan struct{})}
	child, cancelChild := context.WithCancel(outside)
	defer cancelChild()
	close(outside.done)
	brief, cancelBrief := context.WithTimeoutCause(shielded, time.Millisecond, os.ErrClosed)
	defer cancelBrief()
	<-child.Done()
	<-brief.Done()
	fmt.Println(child, child.Err(), brief.Err(), context.Cause(brief))
}

func main() {
	encodings()
	logging()
	flags()
	contexts()
}
