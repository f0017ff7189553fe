package main

import (
	"fmt"
	"go/constant"
	"go/importer"
	"go/types"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// A constantGroup is one file of package syscall. The kernel's headers and the C library's clash,
// so each entry of headers is compiled alone, and the first to define a name gives its value.
type constantGroup struct {
	file    string
	names   string
	headers []string
}

// Each constant goes to the first group that matches it.
var constantGroups = []constantGroup{
	{"calls", `^SYS_`, []string{"sys/syscall.h"}},
	{"netlink", `^(ARPHRD|IFA|IFF|IFLA|NETLINK|NL[AM]|NLMSG|RT[A-Z]*)_|^(IFNAMSIZ|TUN)`, []string{
		"sys/socket.h linux/ioctl.h linux/if.h linux/if_arp.h linux/if_tun.h linux/rtnetlink.h",
		"net/route.h",
	}},
	{"sockets", `^(AF|BPF|ETH|ICMPV6|IP|IPPROTO|IPV6|MSG|PACKET|SCM|SHUT|SO|SOCK|SOL|TCP)_|^(SIOC|SOMAXCONN|Sizeof)`, []string{
		"sys/socket.h linux/in.h linux/in6.h linux/icmpv6.h linux/tcp.h linux/filter.h " +
			"linux/if_ether.h linux/if_packet.h linux/sockios.h",
		"netinet/in.h netinet/ip.h netinet/tcp.h",
	}},
	{"flags", `_|^(EPOLL|W|PathMax)`, []string{
		"asm/fcntl.h linux/eventpoll.h linux/inotify.h linux/limits.h linux/mman.h linux/mount.h " +
			"linux/prctl.h linux/ptrace.h linux/reboot.h linux/resource.h linux/sched.h linux/wait.h",
		"dirent.h fcntl.h netinet/in.h sys/ioctl.h sys/mman.h sys/mount.h sys/select.h sys/stat.h",
	}},
	{"terminals", ``, []string{"asm/termbits.h asm/ioctls.h linux/serial.h", "termios.h"}},
}

// writeKernelConstants takes the names of syscall's untyped constants from Go's API, and their
// values from this machine's headers. Go has frozen its API, so where Linux has since changed or
// dropped a constant, Go's value stays and a comment says so.
func writeKernelConstants() {
	api := must(importer.Default().Import("syscall")).Scope()
	members := make([][]*types.Const, len(constantGroups))
	for _, name := range api.Names() {
		object, ok := api.Lookup(name).(*types.Const)
		if !ok || !object.Exported() || object.Type() != types.Typ[types.UntypedInt] {
			continue
		}
		for i, group := range constantGroups {
			if regexp.MustCompile(group.names).MatchString(name) {
				members[i] = append(members[i], object)
				break
			}
		}
	}
	for i, group := range constantGroups {
		group.write(members[i])
	}
}

func (group constantGroup) write(members []*types.Const) {
	values := map[string]int64{}
	for _, headers := range group.headers {
		for name, value := range readHeaders(headers, mapped(members, (*types.Const).Name)) {
			if _, isKnown := values[name]; !isKnown {
				values[name] = value
			}
		}
	}
	s := newSource("syscall")
	s.printf("const (\n")
	for _, member := range members {
		frozen, _ := constant.Int64Val(member.Val())
		switch value, isDefined := values[member.Name()]; {
		case strings.HasPrefix(member.Name(), "Sizeof"):
			s.printf("%s = %d\n", member.Name(), frozen)
		case !isDefined:
			s.printf("%s = %#x // not in the headers\n", member.Name(), frozen)
		case int32(value) != int32(frozen):
			s.printf("%s = %#x // %#x in the headers\n", member.Name(), frozen, value)
		case group.file == "calls":
			s.printf("%s = %d\n", member.Name(), value)
		default: // C and Go disagree on the sign of a few 32-bit values
			s.printf("%s = %#x\n", member.Name(), frozen)
		}
	}
	s.printf(")\n")
	s.save("lib/syscall/" + group.file + "_table.go")
}

func nameInC(name string) string {
	if call, ok := strings.CutPrefix(name, "SYS_"); ok {
		return "__NR_" + strings.ToLower(call)
	}
	return strings.NewReplacer("PathMax", "PATH_MAX", "WALL", "__WALL", "WCLONE", "__WCLONE",
		"WNOTHREAD", "__WNOTHREAD", "WORDSIZE", "__WORDSIZE").Replace(name)
}

// readHeaders compiles and runs a C program that prints those of the names that the headers define.
func readHeaders(headers string, names []string) map[string]int64 {
	directory := must(os.MkdirTemp("", "constants"))
	defer os.RemoveAll(directory)
	program := "#define _GNU_SOURCE\n"
	for header := range strings.FieldsSeq(headers) {
		program += "#include <" + header + ">\n"
	}
	defined := map[string]bool{}
	definition := regexp.MustCompile(`(?m)^(?:#define |\s+)(\w+)`) // of a macro or an enumerator
	for _, match := range definition.FindAllStringSubmatch(runC(program, "-E", "-dD"), -1) {
		defined[match[1]] = true
	}
	program += "int printf(const char *, ...);\nint main(void) {\n"
	for _, name := range names {
		if defined[nameInC(name)] {
			program += fmt.Sprintf("printf(\"%s %%ld\\n\", (long)(%s));\n", name, nameInC(name))
		}
	}
	executable := filepath.Join(directory, "print")
	runC(program+"}\n", "-w", "-o", executable)
	values := map[string]int64{}
	for line := range strings.Lines(string(must(exec.Command(executable).Output()))) {
		var name string
		var value int64
		must(fmt.Sscan(line, &name, &value))
		values[name] = value
	}
	return values
}

func runC(program string, flags ...string) string {
	compiler := exec.Command("cc", append(flags, "-x", "c", "-")...)
	compiler.Stdin, compiler.Stderr = strings.NewReader(program), os.Stderr
	return string(must(compiler.Output()))
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
