package complete

import (
	"cmp"
	"fmt"
	"strings"
)

func functionOf(program string) string { return "_" + strings.ReplaceAll(program, "-", "_") }

func names(commands []Command) (all []string) {
	for _, c := range commands {
		all = append(all, c.Name)
	}
	return all
}

// bash falls back on paths wherever the function offers nothing and does not forbid them.
func bash(program string, commands []Command) string {
	var b strings.Builder
	fmt.Fprintf(&b, `%s() {
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words
	if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=${COMP_WORDS[COMP_CWORD-2]}; fi
	case $COMP_CWORD,${COMP_WORDS[1]},$before,$word in
`, functionOf(program))
	if commands[0].Name != "" {
		fmt.Fprintf(&b, "\t1,*) words='%s' ;;\n", strings.Join(names(commands), " "))
	}
	arm := func(c Command, before, word, words string, isPath bool) {
		action := "words='" + words + "'"
		if isPath {
			action = "return"
		}
		fmt.Fprintf(&b, "\t*,%s,%s,%s) %s ;;\n", cmp.Or(c.Name, "*"), before, word, action)
	}
	for _, c := range commands {
		var all []string
		for _, f := range c.flags() {
			all = append(all, f.spellings()[0])
			for _, spelling := range f.spellings() {
				if f.hasValue {
					arm(c, spelling, "*", f.words, f.isPath)
				}
			}
		}
		arm(c, "*", "-*", strings.Join(all, " "), false)
		arm(c, "*", "*", strings.Join(c.Words, " "), c.Files)
	}
	fmt.Fprintf(&b, `	esac
	compopt +o default 2>/dev/null
	COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F %s %s
`, functionOf(program), program)
	return b.String()
}

// zsh writes a file that works when it is sourced, and when it is found on $fpath.
func zsh(program string, commands []Command) string {
	var b strings.Builder
	fmt.Fprintf(&b, "#compdef %s\n%s() {\n", program, functionOf(program))
	if commands[0].Name != "" {
		b.WriteString("\tif ((CURRENT == 2)); then\n\t\tlocal -a all=(")
		for _, c := range commands {
			fmt.Fprintf(&b, " '%s:%s'", c.Name, c.Summary)
		}
		b.WriteString(" )\n\t\t_describe command all\n\t\treturn\n\tfi\n\tshift words\n\t((CURRENT--))\n")
	}
	action := func(words string, isPath bool) string {
		if isPath {
			return "_files"
		}
		return "(" + cmp.Or(words, " ") + ")"
	}
	b.WriteString("\tcase $words[1] in\n")
	for _, c := range commands {
		fmt.Fprintf(&b, "\t%s) _arguments -S", cmp.Or(c.Name, "*"))
		for _, f := range c.flags() {
			for _, spelling := range f.spellings() {
				value := ""
				if f.hasValue {
					spelling, value = spelling+map[bool]string{true: "=", false: "+"}[len(spelling) > 2], ":"+f.long+":"+action(f.words, f.isPath)
				}
				fmt.Fprintf(&b, " \\\n\t\t'*%s[%s]%s'", spelling, f.summary, value)
			}
		}
		fmt.Fprintf(&b, " \\\n\t\t'*:argument:%s' ;;\n", action(strings.Join(c.Words, " "), c.Files))
	}
	fmt.Fprintf(&b, "\tesac\n}\nif [[ $funcstack[1] == _%s ]]; then %s \"$@\"; else compdef %[2]s %[1]s; fi\n", program, functionOf(program))
	return b.String()
}

func fish(program string, commands []Command) string {
	var b strings.Builder
	fmt.Fprintf(&b, "complete -c %s -f\n", program)
	for _, c := range commands {
		start := "complete -c " + program
		if c.Name != "" {
			fmt.Fprintf(&b, "%s -n __fish_use_subcommand -a %s -d '%s'\n", start, c.Name, c.Summary)
			start += " -n '__fish_seen_subcommand_from " + c.Name + "'"
		}
		if c.Files {
			fmt.Fprintln(&b, start, "-F")
		} else if c.Words != nil {
			fmt.Fprintf(&b, "%s -a '%s'\n", start, strings.Join(c.Words, " "))
		}
		for _, f := range c.flags() {
			b.WriteString(start)
			for _, spelling := range f.spellings() {
				fmt.Fprintf(&b, " -%s %s", map[bool]string{true: "l", false: "s"}[len(spelling) > 2], strings.TrimLeft(spelling, "-"))
			}
			if f.isPath {
				b.WriteString(" -r -F")
			} else if f.hasValue {
				fmt.Fprintf(&b, " -x -a '%s'", f.words)
			}
			fmt.Fprintf(&b, " -d '%s'\n", f.summary)
		}
	}
	return b.String()
}
