#!/bin/sh
# Makes the simulated lines of this folder from meshes/shale-hills-pods.toml. Needs resinv on the PATH.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# One Wenner line, repeated ten times 1.5 m apart, down a shallow swale that falls 1 in 5.
resinv survey --array wenner --electrodes 48 --spacing 1.5 --out "$work/line.csv"
awk -F, 'NR > 1 { rows[n++] = $0 }
  END {
    print "ax,ay,az,bx,by,bz,mx,my,mz,nx,ny,nz"
    for (y = 0; y < 15; y += 1.5) for (r = 0; r < n; r++) {
      split(rows[r], cell)
      for (e = 1; e <= 10; e += 3) printf "%g,%g,%.2f%s", cell[e], y, 290 - cell[e] / 5 + (y - 6.75) ^ 2 / 100, e < 10 ? "," : "\n"
    }
  }' "$work/line.csv" > "$work/survey.csv"

resinv forward --survey "$work/survey.csv" --model ../../meshes/shale-hills-pods.toml --noise 0.02 --seed 1 --cells-per-spacing 3 --out "$work/simulated.csv"

# One file per line, in the unified format and in the line's own coordinates.
awk -F, 'NR > 1 {
    line = $2 / 1.5 + 1
    for (e = 1; e <= 10; e += 3) z[line, $e / 1.5] = $(e + 2)
    rows[line] = rows[line] sprintf("%d %d %d %d %.5g 0.02\n", $1 / 1.5 + 1, $4 / 1.5 + 1, $7 / 1.5 + 1, $10 / 1.5 + 1, $13)
    count[line]++
  }
  END {
    print "# Simulated lines: see simulate.sh.\nfile,x1,y1,x2,y2" > "lines.csv"
    for (line = 1; line <= 10; line++) {
      file = sprintf("line%02d.ohm", line)
      print "# Simulated, with 2 % noise: see simulate.sh.\n48\n# x z" > file
      for (e = 0; e < 48; e++) print 1.5 * e, z[line, e] > file
      printf "%d\n# a b m n r err\n%s", count[line], rows[line] > file
      printf "%s,0,%g,70.5,%g\n", file, 1.5 * (line - 1), 1.5 * (line - 1) > "lines.csv"
    }
  }' "$work/simulated.csv"
