package main

import "math/big"

func writePowersOfTen() {
	const minPower, maxPower = -348, 347
	s := newSource("strconv")
	s.printf("const minPower, maxPower = %d, %d\n\n", minPower, maxPower)
	s.printf("// powersOfTen[p-minPower] holds the leading 128 bits of 10^p, rounded up.\n")
	var items []string
	for p := minPower; p <= maxPower; p++ {
		hex := leadingBitsOfPowerOfTen(p).Text(16)
		items = append(items, "{0x"+hex[:16]+", 0x"+hex[16:]+"}")
	}
	s.printf("var powersOfTen = [...]uint128%s\n", braced(items))
	s.save("lib/strconv/tables.go")
}

func leadingBitsOfPowerOfTen(p int) *big.Int {
	one := big.NewInt(1)
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(p, -p))), nil)
	numerator := new(big.Int).Lsh(power, 128)
	denominator := new(big.Int).Lsh(one, uint(power.BitLen()))
	if p < 0 {
		numerator, denominator = denominator.Lsh(denominator, 127), power
	}
	quotient, remainder := numerator.QuoRem(numerator, denominator, new(big.Int))
	if remainder.Sign() != 0 {
		quotient.Add(quotient, one)
	}
	return quotient
}
