# Runs the examples on a page of the manual. .ci/readme and .ci/tutorial source this file,
# and set work to a temporary folder.

# check_page PAGE goes through the page's fenced blocks in order, in the current shell, as a reader would.
# It runs each sh block with run_sh and each java block with run_java, which the caller may define.
# A text block is what the block before it must have printed.
check_page() {
  local page=$1 blocks block
  printed=
  blocks=$(mktemp -d "$work/blocks.XXXXXX")
  # Each block goes to a file that is named after its line in the page and its language.
  awk -v folder="$blocks" '
    /^```/ { file = file == "" ? sprintf("%s/%05d.%s", folder, NR, substr($0, 4)) : ""; next }
    file != "" { print >file }' "$page"
  for block in "$blocks"/*; do
    case $block in
      *.sh | *.java)
        printed=$block.printed
        "run_${block##*.}" "$block" >"$printed" 2>&1
        ;;
      *.text) expect_output "$page" "$block" "$printed" ;;
    esac
  done
  [ -n "$printed" ] || { echo "error: $page has no commands to run." >&2; return 1; }
  printed=
}

run_sh() {
  # shellcheck disable=SC1090 # The file is a block of the page.
  source "$1" </dev/null
}

# The lines that the page shows must have been printed, in that order. A line may end in ... to leave out its end.
expect_output() {
  awk -v page="$1" '
    FILENAME == ARGV[1] { if ($0 != "" && $0 != "...") shown[++count] = $0; next }
    found < count {
      # Maven writes codes that reset the colours, even when it is told to use none.
      gsub(/\033\[[0-9;]*m/, "")
      line = shown[found + 1]
      if (sub(/\.\.\.$/, "", line) ? index($0, line) == 1 : $0 == line) found++
    }
    END {
      if (found < count) print "error: " page " shows a line that was not printed there: " shown[found + 1]
      exit found < count
    }' "$2" "$3" >&2
}

# If a page failed, this shows its last block that ran and what that printed. The caller's EXIT trap calls it.
explain_failure() {
  [ -z "${printed:-}" ] || tail -n 60 "${printed%.printed}" "$printed"
}
