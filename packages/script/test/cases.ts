import type { Run } from './compare.ts';

const script = (text: TemplateStringsArray) =>
  `${text.raw.join('').replaceAll('§', '$').replaceAll('´', '`').trim()}\n`;

/** `§` stands for `$` and `´` for a backquote, which a template would read itself. */
export const CASES: Record<string, [script: string, ...runs: Run[]]> = {
  'parameter expansions': [
    script`
p=/usr/lib/a.tar.gz empty=
echo "§{p##*/} §{p#*/} §{p%.*} §{p%%.*} §{p%/*} §{p/a/X} §{p//[ar]/_} §{p/#\/usr/u} §{p/%gz/xz} §{#p} §{p:5} §{p:5:3} §{p: -2} §{p:1:-3}"
echo "§{p^^} §{p^} §{empty:-d} §{empty-d} §{NOPE-d} §{NOPE:+x} §{p:+"a  b"} §{1:-none} §{@:2} §{@: -1} §# §{p%a*z}"
cut='*.' ; echo "§{p#§cut} §{p#"§cut"} §{p//"§1"/"§&"}"
: "§{FILLED:=new}"; echo "§FILLED"; step 0 §{NOPE:+--flag "§p"} §{p:+--flag "two words"} §{NOPE:-a b} "x§@y"
echo "§{3:?is needed}"; echo unreached`,
    { args: ['lib', 'b c'] },
  ],
  'splitting and patterns': [
    script`
v='a  *.txt'; e=; flags="-a -b"; flags="§flags -c"
step 0 §v "§v" §e "§e" x§e §v"q r" §flags sub/* sub/.h* none/* "sub"/*.js {1..3} pre{a,b} [ab]*.txt ~/x \*
old=§IFS; IFS=:; path='a::b c:'; step 0 §path; IFS=§old
shopt -s nullglob globstar; step 0 none/* **/*.js
set -f; step 0 *.txt; set -- one "t w o"; for each; do echo "§each"; done`,
  ],
  arithmetic: [
    script`
a=7 b=-2 n=§1
echo §((a / b)) §((a % b)) §((2 ** 10)) §((1 << 40)) §((a > b && b)) §((a ? 1 : 2)) §((0x1f + 010 + 2#11)) §((n + 1)) §((~a)) §((10#§n))
((a++)); ((b -= 3)); let "c = a * 2" d=c+1; echo §a §b §c §d §((--a)) §[a + 1]
for ((i = 0, j = 5; i < j; i += 2)); do echo §i; done; for k in §(seq 2 4) ; do echo §k; done; for m in {1..5}; do echo -n §m; done
declare -i total=1; total+=4; echo §total; set -e; z=0; ((z++)); echo unreached`,
    { args: ['017'] },
  ],
  'arrays and tables': [
    script`
a=(one "t w o" *.txt); a+=(more); b=("§{a[@]:1:2}"); a[1]=two; echo §{#a[@]} "§{a[-1]}" "§{a[*]}" "§{b[@]/t/T}" §a "§{!b[@]}"
unset 'a[0]'; for each in "§{a[@]}"; do echo "§each"; done; none=(); step 0 §{none[@]+"§{none[@]}"} "§{none[@]}"
declare -A t=([red]=1 ["dark blue"]=2); t[green]=3; key=red; ((t[§key]++)); for k in "§{!t[@]}"; do echo "§k=§{t[§k]}"; done
mapfile -t rows < a.txt; echo "§{rows[1]}"; IFS=, read -ra parts <<< 'x,,y z'; step 0 "§{parts[@]}"
[[ v1.20 =~ ^v([0-9]+)\.([0-9]+)§ ]] && echo "§{BASH_REMATCH[2]}"`,
  ],
  tests: [
    script`
for v in "" x "a b" 5 sub; do
  [ §v ]; echo -n §?; [ -z §v ]; echo -n §?; [ -n §v ]; echo -n §?; [ §v = x ]; echo -n §?; [ §v != x ]; echo -n §?; [ ! -d §v ]; echo -n §?
  [ "§v" -gt 3 ]; echo -n §?; [ "§v" = x -o "§v" = 5 ]; echo -n §?; [[ -z §v || §v == [a-x]* ]]; echo -n §?; [[ §v < t ]]; echo §?
  case §v in '' | *[!0-9]*) echo text;; *) echo number;; esac
done; [[ -v HOME && ! -v NOPE ]] && [ a.txt -nt missing ] && test -s a.txt`,
  ],
  'set -e in and out of conditions': [
    script`
set -e
work() { step "§1" inside; echo went on; }
if work 3; then echo yes; fi
work 3 || echo no; ! work 3; out=§(work 3); echo "§out"; false && true
local_hides() { local x=§(step 3); echo hidden; }; local_hides
set +e; step 4; echo §?; set -e
(step 5; echo inner) || echo "outer §?"
work 6; echo unreached`,
  ],
  'set -e that depends on the run': [
    script`
[ -z "§1" ] || set -e
step 3; rm missing; echo end`,
    { args: ['strict'] },
    {},
  ],
  'functions and their variables': [
    script`
name=global
show() { echo "§name"; name=changed; }
outer() { local name=local; show; echo "§name"; }
outer; show
fact() { local n=§1; if ((n <= 1)); then echo 1; else echo §((n * §(fact §((n - 1))))); fi; }; fact 4
is_big() { [ "§1" -gt 3 ]; }; is_big 5 && echo big
greet() { local who=§1 how=§{2:-hello}; echo "§how §who"; return 7; }; greet you; echo §?
retry() { "§@" || "§@"; }; retry greet me hi; retry step 2
tell() { step 0; }; SHARED=lent tell; tell
scoped() { local -x SHARED=mine; tell; }; scoped; tell`,
  ],
  subshells: [
    script`
x=1; (x=2; cd sub; export SHARED=in; step 0; exit 3); echo "§x §? §{PWD##*/}"; step 0
n=0; cat a.txt | while read -r line; do n=§((n + 1)); done; echo §n
y=§(x=5; echo "§x"; step 2); echo "§x §y §?"; z=´step 0 old´; echo "§z §(<a.txt)"
( trap 'echo bye' EXIT; echo hi ); pushd sub; popd >/dev/null; cd sub; cd -; ln -s sub link; cd link; pwd; cd ..; pwd`,
  ],
  redirects: [
    script`
echo one > out; echo two >> out; step 0 three >> out 2>&1; { echo four; step 0 five; } >> out; : > empty; echo no > missing/x; echo §?
both() { echo out; echo err >&2; }; both 2>&1 >/dev/null; both &> all; x=§(both 2>&1); echo "§x"
cat <<EOF
a §x \§x §(echo b)
EOF
cat <<-'EOF' | tr a-z A-Z
	raw §x
	EOF
sort a.txt > a.txt; wc -l < missing; cat missing out; printf '\351\n' > latin; sed s/x/y/ latin > copy
first() { while read -r line; do return 4; done < out; }; first; echo §?
diff <(echo a) <(echo a) && exec > rest; echo hidden; step 0 too`,
  ],
  pipelines: [
    script`
step 0 b a | sort | head -n 1; yes | head -n 2; step 3 a | grep a; echo §?; step 0 a | tee copy | cat -s; step 2 a | cat -s; echo "§{PIPESTATUS[@]}"
set -o pipefail; step 3 a | grep a; echo §?; step 3 a | grep z | wc -l; echo §?; step 3 a | grep -q a || echo failed
grep -c z a.txt; echo §?; grep z missing; echo §?; up() { tr a-z A-Z; }; echo x | up | up; grep -q y <(yes) && echo found; ! grep -q z a.txt`,
  ],
  reading: [
    script`
read first rest; echo "[§first][§rest]"; IFS= read -r raw; echo "[§raw]"; read -n 2 two; echo §two; read; echo "[§REPLY]"
while IFS=: read -r a _ c; do echo "§a/§c"; done <<< §'1:2:3:4\nx'
while read -r line || [ -n "§line" ]; do echo "<§line>"; done < 'b c.txt'
while read -r each; do echo "§each"; done < <(step 0 p q); read -r -d '' all < a.txt; echo "§? §all"; cat`,
    { input: '  a\\ b  c  d \n  k\\n \nxyz \nleft\n' },
  ],
  options: [
    script`
while getopts ":vn:" o; do case §o in v) echo v;; n) echo "n=§OPTARG";; :) echo "needs §OPTARG";; \?) echo "bad §OPTARG";; esac; done
shift §((OPTIND - 1)); echo "§*"
while [ §# -gt 0 ]; do case §1 in stop) break;; skip) shift; continue;; esac; echo "§1"; shift; done; shift 5; echo §?`,
    { args: ['-vn3', '-x', '--', 'a', 'skip', 'stop'] },
    { args: ['-n'] },
  ],
  printing: [
    script`
red='\033[31m'; echo -e "§{red}a\tb§1"; echo -n x; echo "§red"; printf '%5s|%-5s|%03d|%.2f|%x|%b\n' a "§2" "§2" 2.5 255 'q\n'
printf '%s=%s\n' a 1 b; printf -v made '%s-%02d' x 3; echo §made; printf "§1\n"; echo "args: §@" §'\x41'`,
    { args: ['\\tz', '7'] },
  ],
  traps: [
    script`
set -e; work=§(mktemp -d); trap "rmdir '§work'; echo gone" EXIT; work=other
trap 'echo "failed with §?"' ERR
step 0; step 3; echo unreached`,
  ],
  'a trap that changes the status': [
    script`
trap 'code=§?; echo §code; exit 9' EXIT; set -u; echo "§NOPE"`,
  ],
  signals: [
    script`
trap 'echo caught; exit 7' TERM; trap 'echo last' EXIT; step 0; kill -TERM §§; echo unreached`,
  ],
  jobs: [
    script`
step 3 a > out & job=§!; wait §job; echo §?; (cd sub && step 0 b) & wait; sleep 30 & kill §!; wait §!; echo §?; work() { step 0 "§1" > "§1.log"; step 2; }
for each in x; do work §each & pids+=(§!); done; for pid in "§{pids[@]}"; do wait §pid || echo "failed §?"; done; step 0 d | cat -s > piped & wait; exec step 4 c`,
  ],
  sourcing: [
    script`
cd "§(dirname "§0")"; . ./lib/shared.sh; port=80; host=here; source settings.env; hello; echo "§port §URL"; set -a; . ./settings.env; step 0`,
    {
      files: {
        'lib/shared.sh': 'who=you\nhello() { echo "hi $who"; }\nunused() { eval x; }\n',
        'settings.env': '# note\nport=8\nSHARED=\'a b\'\nexport URL="http://$host:${port}" # why\n',
      },
    },
  ],
  environment: [
    script`
step 0; SHARED=§{SHARED:-fallback}x; step 0; export SHARED; step 0; SHARED=again; step 0; env SHARED=once step 0; unset SHARED; step 0`,
    {},
    { env: { SHARED: 'given' } },
  ],
  'the statuses of dash': [
    script`
#!/bin/sh
cd missing; echo §?; echo x > missing/f; echo §?; command -v nothing; echo §?; nothing; echo §?; ./a.txt; echo §?; echo 'a\tb' {a,b}
set -e; x=§(step 3; echo on); echo unreached`,
  ],
  'names that JavaScript has taken': [
    script`
# */ </script> §{x} ´ \u2028
run=1 process=2 class=3 line=a; output() { echo "§run §process §class"; }; output; grep "§line" a.txt; echo '´§{x}´ \n' "§(step 0 z)"`,
  ],
};
