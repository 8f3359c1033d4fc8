package promises

import (
	"regexp"
	"strings"
	"testing"
)

// pflag skips flags that start with -test. unless cli.Parse is used.
func TestEveryCommandRefusesTestFlags(t *testing.T) {
	p := today(t)
	commands := []string{"cks-search"}
	for program, pattern := range map[string]string{"cks-index": `(?m)^  cks-index ([a-z]+) `, "bench": `(?m)^  ([a-z]+)  `} {
		_, help, _ := p.run(program + " --help")
		names := regexp.MustCompile(pattern).FindAllStringSubmatch(help, -1)
		if len(names) < 4 {
			t.Fatalf("found only the commands %q in the help of %s", names, program)
		}
		for _, name := range names {
			commands = append(commands, program+" "+name[1])
		}
	}
	for _, command := range commands {
		if status, _, stderr := p.run(command + " -test.x --help"); status != 2 || !strings.Contains(stderr, "-test.x") {
			t.Errorf("%s -test.x: status %d, %q", command, status, stderr)
		}
	}
}
