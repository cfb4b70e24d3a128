package main

import (
	"fmt"
	"strings"
)

// dispatchSource declares the assembly and, for each kernel, a function that
// runs it over as many elements as fill whole loop turns and returns how many
// that was. The portable loop does the rest.
func dispatchSource(all []*kernel) string {
	var b strings.Builder
	fmt.Fprintf(&b, "//go:build %s\n\npackage vec\n", assemblyTag)
	for _, k := range all {
		names := k.parameterNames()
		for _, t := range targets {
			fmt.Fprintf(&b, "\n//go:noescape\nfunc %s%s(%s)\n", k.name, t.name, k.parameters)
		}
		fmt.Fprintf(&b, "\nfunc %sVector(k Kernel, %s) (done int) {\nswitch k {\n", k.name, k.parameters)
		for _, t := range targets {
			fmt.Fprintf(&b, "case %s:\nif done = len(%s) &^ %d; done > 0 {\n%s%s(%s[:done], %s)\n}\n",
				t.name, names[0], k.elementsPerTurn(t)-1, k.name, t.name, names[0], strings.Join(names[1:], ", "))
		}
		b.WriteString("}\nreturn done\n}\n")
	}
	return b.String()
}

// fallbackSource leaves every element to the portable loop.
func fallbackSource(all []*kernel) string {
	var b strings.Builder
	fmt.Fprintf(&b, "//go:build !(%s)\n\npackage vec\n", assemblyTag)
	for _, k := range all {
		fmt.Fprintf(&b, "\nfunc %sVector(k Kernel, %s) int { return 0 }\n", k.name, k.parameters)
	}
	return b.String()
}
