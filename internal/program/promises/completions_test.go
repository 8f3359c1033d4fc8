package promises

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cks-graph/cks/internal/base/need"
)

// completers holds, for each shell, a script that loads the completions in $1 and prints what they offer
// for the line $2. bash leaves paths to readline, which compgen stands in for.
var completers = map[string]string{
	"bash": `source "$1"; read -ra COMP_WORDS <<<"$2_"; COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); word=${COMP_WORDS[COMP_CWORD]%_}
		COMP_WORDS[COMP_CWORD]=$word; compopt() { paths=no; }; "_${COMP_WORDS[0]/-/_}"
		echo "${COMPREPLY[@]}"; [ -n "$paths" ] || compgen -f -- "$word"`,
	"fish": `source $argv[1]; complete -C $argv[2] | cut -f 1`,
	"zsh": `zmodload zsh/zpty; zpty z zsh -f
		zpty -w z "autoload compinit; compinit -uC; source $1; dump() { print -r -- \$BUFFER >line; exit }; zle -N dump; bindkey ^G dump"
		zpty -n -w z "$2"$'\t\a'; while zpty -r z text; do :; done; [[ $(<line) == $2 ]] || print -r -- ${${=$(<line)}[-1]%=}`,
}

func TestCompletions(t *testing.T) {
	for shell, completer := range completers {
		t.Run(shell, func(t *testing.T) {
			p, path, home := today(t), need.Program(t, shell), t.TempDir()
			_, index, _ := p.run("cks-index completion " + shell)
			_, search, _ := p.run("cks-search --completion " + shell)
			must(t, os.WriteFile(filepath.Join(p.work, "script"), []byte(index+search), 0o644))
			for line, want := range map[string]string{
				"cks-index pre":                  "preview",
				"cks-index build --rep":          "--repeats",
				"cks-index build --repeats s":    "sum",
				"cks-index build -o scr":         "script",
				"cks-index export --output p":    "parquet",
				"cks-index info scr":             "script",
				"cks-index completion z":         "zsh",
				"cks-search --sco":               "--scope",
				"cks-search -i g.cks --scope ci": "circle",
				"cks-search --within scr":        "script",
				"cks-search --top scr":           "",
			} {
				args := []string{"-c", completer, shell, "./script", line}
				if shell == "fish" {
					args = slices.Delete(args, 2, 3)
				}
				command := exec.CommandContext(t.Context(), path, args...)
				command.Dir, command.Env = p.work, append(os.Environ(), "HOME="+home, "XDG_CONFIG_HOME=", "XDG_DATA_HOME=")
				out, _ := command.Output() // a shell may fail where it offers nothing
				got := slices.Compact(slices.Sorted(strings.FieldsSeq(string(out))))
				if strings.Join(got, " ") != want {
					t.Errorf("%q offers %q, want %q", line, got, want)
				}
			}
		})
	}
}
