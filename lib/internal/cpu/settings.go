package cpu

import (
	"internal/rt"
	"syscall"
)

type option struct {
	name    string
	feature *bool
	// What the last setting that names it says.
	isSet, isOn bool
}

// applySettings heeds each cpu.NAME=off and cpu.NAME=on in $GODEBUG, where NAME may be "all".
func applySettings() {
	x := &X86
	options := []option{
		{name: "adx", feature: &x.HasADX}, {name: "aes", feature: &x.HasAES},
		{name: "avx", feature: &x.HasAVX}, {name: "avx2", feature: &x.HasAVX2},
		{name: "avx512f", feature: &x.HasAVX512F}, {name: "avx512bw", feature: &x.HasAVX512BW},
		{name: "avx512cd", feature: &x.HasAVX512CD}, {name: "avx512dq", feature: &x.HasAVX512DQ},
		{name: "avx512vl", feature: &x.HasAVX512VL}, {name: "fma", feature: &x.HasFMA},
		{name: "bmi1", feature: &x.HasBMI1}, {name: "bmi2", feature: &x.HasBMI2},
		{name: "erms", feature: &x.HasERMS}, {name: "fsrm", feature: &x.HasFSRM},
		{name: "pclmulqdq", feature: &x.HasPCLMULQDQ}, {name: "popcnt", feature: &x.HasPOPCNT},
		{name: "rdtscp", feature: &x.HasRDTSCP}, {name: "sha", feature: &x.HasSHA},
		{name: "sse3", feature: &x.HasSSE3}, {name: "ssse3", feature: &x.HasSSSE3},
		{name: "sse41", feature: &x.HasSSE41}, {name: "sse42", feature: &x.HasSSE42},
		{name: "vpclmulqdq", feature: &x.HasAVX512VPCLMULQDQ},
	}
	const prefix = "cpu."
	list, _ := syscall.Getenv("GODEBUG")
	for list != "" {
		var item string
		item, list, _ = cut(list, ',')
		if len(item) >= len(prefix) && item[:len(prefix)] == prefix {
			note(options, item[len(prefix):])
		}
	}
	for _, each := range options {
		if each.isSet && each.isOn && !*each.feature {
			print(`GODEBUG: can not enable "`, each.name, "\", missing CPU support\n")
		} else if each.isSet {
			*each.feature = each.isOn
		}
	}
	x.HasVPCLMULQDQ = x.HasVPCLMULQDQ && (x.HasAVX512VPCLMULQDQ || !options[len(options)-1].isSet)
}

func note(options []option, setting string) {
	name, value, hasValue := cut(setting, '=')
	if !hasValue {
		print(`GODEBUG: no value specified for "cpu.`, setting, "\"\n")
		return
	}
	if value != "on" && value != "off" {
		print(`GODEBUG: value "`, value, `" not supported for cpu option "`, name, "\"\n")
		return
	}
	isKnown := false
	for i := range options {
		if name == "all" || name == options[i].name {
			options[i].isSet, options[i].isOn, isKnown = true, value == "on", true
		}
	}
	if !isKnown {
		print(`GODEBUG: unknown cpu feature "`, name, "\"\n")
	}
}

func cut(s string, separator byte) (before, after string, found bool) {
	if at := rt.IndexByteString(s, separator); at >= 0 {
		return s[:at], s[at+1:], true
	}
	return s, "", false
}
