package time

import (
	"errors"
	"internal/rt"
	"syscall"
)

var zoneDirectories = [...]string{
	"/usr/share/zoneinfo/", "/usr/share/lib/zoneinfo/", "/usr/lib/locale/TZ/", "/etc/zoneinfo/",
}

// LoadLocation returns a zone of the system's IANA database, such as "Europe/Paris". It looks in
// the directory $ZONEINFO first.
func LoadLocation(name string) (*Location, error) {
	switch {
	case name == "" || name == "UTC":
		return UTC, nil
	case name == "Local":
		return Local, nil
	case name[0] == '/' || name[0] == '\\' || rt.IndexString(name, "..") >= 0:
		return nil, errors.New("time: invalid location name")
	}
	if directory, _ := syscall.Getenv("ZONEINFO"); directory != "" {
		if l, err := loadFile(name, directory+"/"+name); err == nil {
			return l, nil
		}
	}
	return loadInstalled(name)
}

func loadInstalled(name string) (*Location, error) {
	for _, directory := range zoneDirectories {
		if l, err := loadFile(name, directory+name); err != error(syscall.ENOENT) {
			return l, err
		}
	}
	if embeddedZone != nil {
		if data, err := embeddedZone(name); err == nil {
			return LoadLocationFromTZData(name, []byte(data))
		}
	}
	return nil, errors.New("unknown time zone " + name)
}

var embeddedZone func(name string) (string, error)

// Go's package time/tzdata links to this function by name.
func registerLoadFromEmbeddedTZData(load func(string) (string, error)) { embeddedZone = load }

func loadSystem() {
	name, isSet := syscall.Getenv("TZ")
	if hasPrefix(name, ":") {
		name = name[1:]
	}
	var l *Location
	switch {
	case !isSet || name == "/etc/localtime":
		l, _ = loadFile("Local", "/etc/localtime")
	case hasPrefix(name, "/"):
		l, _ = loadFile(name, name)
	case name != "" && name != "UTC":
		l, _ = loadInstalled(name)
	}
	system = *l.loaded()
}

func loadFile(name, path string) (*Location, error) {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	defer syscall.Close(fd)
	const sizeLimit = 10 << 20
	var data []byte
	for block := make([]byte, 4096); len(data) <= sizeLimit; {
		n, err := syscall.Read(fd, block)
		if err != nil {
			return nil, err
		} else if n == 0 {
			return LoadLocationFromTZData(name, data)
		}
		data = append(data, block[:n]...)
	}
	return nil, errors.New("time: file " + path + " is too large")
}

// LoadLocationFromTZData reads the contents of a zone file, in the format of RFC 8536.
func LoadLocationFromTZData(name string, data []byte) (*Location, error) {
	in := input{rest: string(data)}
	version, block := in.zoneBlock(4)
	if version != "\x00" {
		in.require(version == "2" || version == "3" || version == "4")
		_, block = in.zoneBlock(8)
	}
	l := &Location{name: name}
	if in.failed || !block.fill(l) {
		return nil, errors.New("malformed time zone information")
	}
	if in.accept("\n") {
		l.future = parseRule(in.span(func(c byte) bool { return c != '\n' }))
	}
	l.usual = l.periodAt(Now().Unix())
	return l, nil
}

type zoneBlock struct {
	instantSize                    int
	instants, indexes, kinds, text string
}

func (in *input) zoneBlock(instantSize int) (version string, block zoneBlock) {
	in.require(in.accept("TZif"))
	version = in.take(1)
	in.take(15)
	count := func() int { return int(uint32(in.bigEndian(4))) }
	flags, leapSeconds, changes, kinds, text := count()+count(), count(), count(), count(), count()
	block = zoneBlock{instantSize, in.take(changes * instantSize), in.take(changes), in.take(kinds * 6), in.take(text)}
	in.take(leapSeconds*(instantSize+4) + flags)
	return version, block
}

// fill reports whether the block is consistent.
func (block zoneBlock) fill(l *Location) bool {
	for kinds := (input{rest: block.kinds}); kinds.rest != ""; {
		offset, isSummer, start := kinds.bigEndian(4), kinds.bigEndian(1) != 0, int(uint8(kinds.bigEndian(1)))
		if start >= len(block.text) {
			return false
		}
		text := input{rest: block.text[start:]}
		l.zones = append(l.zones, zoneKind{text.span(func(c byte) bool { return c != 0 }), int(offset), isSummer})
	}
	instants := input{rest: block.instants}
	for _, zone := range []byte(block.indexes) {
		if int(zone) >= len(l.zones) {
			return false
		}
		l.changes = append(l.changes, change{instants.bigEndian(block.instantSize), int(zone)})
	}
	return len(l.zones) > 0
}
