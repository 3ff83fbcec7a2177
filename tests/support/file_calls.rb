# Prints what calls on files give, so that Mucgly's Ruby can be compared with a native one.
require "fileutils"
require "logger"
require "pathname"
require "tempfile"
require "tmpdir"

def try(name)
  puts "#{name}: #{yield.inspect}"
rescue SystemCallError, IOError => error
  puts "#{name}: #{error.class}"
end

def mode(path) = (File.stat(path).mode & 0o777).to_s(8)

include File::Constants

2.times do |round|
  try(:nofollow) { File.open("link", RDONLY | NOFOLLOW, &:read) }
  try(:nofollow_write) { File.open("link", WRONLY | NOFOLLOW) { 1 } }
  try(:nofollow_on_the_way) { File.open("way/in", RDONLY | NOFOLLOW, &:read) }
  try(:empty_tests) { [File.exist?(""), File.directory?(""), Dir.exist?(""), Pathname("").exist?] }
  try(:empty_read) { File.read("") }
  try(:empty_open) { File.open("", "w") }
  try(:empty_stat) { File.stat("") }
  try(:empty_list) { Dir.children("") }
  try(:through_a_file) { File.read("old/x") }
  try(:file_as_folder) { File.stat("old/") }
  try(:links) { [File.symlink?("link"), File.exist?("dangling"), File.readlink("way")] }
  try(:no_link) { File.readlink("old") }
  try(:real_path) { File.realpath("way/sub/../in").delete_prefix(Dir.pwd) }
  try(:pread) { File.open("old") { [_1.pread(2, 1), _1.read(1)] } }
  try(:read_a_folder) { File.read("dir") }
  # The second round runs with a change held.
  File.write("round", round)
end

try(:pwrite) { File.open("old", "r+") { [_1.pwrite("ab", 3), _1.pwrite("z", 7), _1.pos, _1.read] } }
try(:append_with_trunc) { File.open("old", WRONLY | APPEND | TRUNC) { _1.write("z") } && File.read("old") }
try(:append_after_seek) { File.open("old", "a+") { _1.seek(0); _1.write("y"); _1.rewind; _1.read } }
try(:truncate) { File.truncate("old", 1) && File.truncate("old", 3) && File.read("old") }
try(:write_through_link) { File.write("link", "new") && File.read("old") }
try(:write_through_dangling) { File.write("dangling", "made") && File.read("nowhere") }
try(:exclusive) { File.open("old", WRONLY | CREAT | EXCL) }
try(:missing) { File.open("missing", "r+") }
try(:missing_folder) { File.write("missing/x", "") }
try(:write_a_folder) { File.write("dir", "") }
try(:create_to_read) { File.open("touched", RDONLY | CREAT, &:read) }
try(:device) { File.write(File::NULL, "x") }
try(:two_handles) { File.open("two", "w") { |w| File.open("two") { |r| w.syswrite("1"); r.read } } }
try(:hard_link) { File.link("two", "twin") && File.write("twin", "2") && [File.read("two"), File.stat("two").nlink] }
try(:identical) { [File.identical?("two", "twin"), File.identical?("two", "old")] }
try(:link_exists) { File.link("two", "old") }
try(:symlink) { File.symlink("dir/sub", "short") && Dir.children("short") }
try(:loop) { File.symlink("loop", "loop") && File.read("loop") }
try(:unlink_loop) { File.delete("loop") }
try(:mkdir_exists) { Dir.mkdir("dir") }
try(:mkdir_mode) { Dir.mkdir("private", 0o700) && mode("private") }
try(:rmdir_full) { Dir.rmdir("dir") }
try(:rmdir_file) { Dir.rmdir("old") }
try(:unlink_missing) { File.delete("missing") }
try(:rename_over) { File.write("tmp", "t") && File.rename("tmp", "touched") && File.read("touched") }
try(:rename_file_on_folder) { File.rename("touched", "dir") }
try(:rename_into_itself) { File.rename("dir", "dir/sub/x") }
try(:rename_folder) { File.rename("dir/sub", "moved") && Dir["{dir,moved}/**/*"] }
try(:rename_old_file) { File.rename("other", "renamed") && File.exist?("other") }
try(:folder_for_file) { File.delete("dir/in") && Dir.mkdir("dir/in") && File.write("dir/in/x", "x") }
try(:file_for_link) { File.delete("link") && File.write("link", "own") && File.read("old") }
try(:times) { File.utime(5, 7, "old") && File.mtime("old").to_i }
try(:chmod) { File.chmod(0o751, "renamed") && [mode("renamed"), File.executable?("renamed")] }
try(:perm) { File.write("secret", "", perm: 0o600) && File.open("tool", "w", 0o777) { mode("secret") + mode("tool") } }
try(:install) { FileUtils.install("old", "installed", mode: 0o755); mode("installed") }
try(:install_again) { FileUtils.install("two", "installed", mode: "go-rx"); mode("installed") }
try(:copy) { FileUtils.cp("renamed", "copy", preserve: true); mode("copy") }
try(:trees) { FileUtils.mkdir_p("a/b"); FileUtils.cp_r("moved", "a/b"); FileUtils.mv("a", "c"); Dir["c/**/*"] }
try(:remove_tree) { FileUtils.rm_rf("moved"); File.exist?("moved/deep") }
try(:chdir) { Dir.chdir("c") { File.write("here", "h") && Dir.children(".").sort } }
try(:logger) { 2.times { Logger.new("log", formatter: proc { |*, text| text }).info("a") }; File.write("log", File.read("log")[-2..]) }
try(:tempfile) { Tempfile.create("t") { _1.write("t"); _1.rewind; _1.read } }
try(:tmpdir) { Dir.mktmpdir { File.write("#{_1}/x", "x") } }
try(:all) { Dir.children(".").sort }
