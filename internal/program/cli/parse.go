package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

// Parse is flags.Parse, but refuses the flags that start with "-test.". pflag
// skips those in silence, for the sake of go test.
func Parse(flags *pflag.FlagSet, args []string) error {
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if long, isLong := strings.CutPrefix(args[i], "--"); isLong {
			if takesValue(flags.Lookup(long)) {
				i++
			}
			continue
		}
		letters, isShort := strings.CutPrefix(args[i], "-")
		for ; isShort && letters != ""; letters = letters[1:] {
			if strings.HasPrefix(letters, "test.") {
				return fmt.Errorf("unknown flag: %s", args[i])
			}
			flag := flags.ShorthandLookup(letters[:1])
			if takesValue(flag) && len(letters) == 1 {
				i++
			}
			if flag == nil || takesValue(flag) {
				break
			}
		}
	}
	return flags.Parse(args)
}

func takesValue(flag *pflag.Flag) bool { return flag != nil && flag.NoOptDefVal == "" }
