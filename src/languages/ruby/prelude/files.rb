# Adds what WASI and its C library lack: file modes, locks, and an error for the empty path.
module MucglyBridge
  module Files
    TESTS = %i[
      exist? directory? file? readable? writable? executable? symlink? zero? empty? size?
      readable_real? writable_real? executable_real?
    ]
    FILE_CALLS = %i[
      stat lstat size mtime atime ctime ftype read binread readlines foreach write binwrite
      readlink truncate delete unlink rename
    ]
    FOLDER_CALLS = %i[open new entries children foreach each_child mkdir rmdir delete unlink chdir]

    # The C library takes the empty path for the working folder.
    def self.empty?(path) = (String === path || path.respond_to?(:to_path)) && File.path(path).empty?

    def self.guard(owner, tests, calls)
      guards = Module.new
      (tests + calls).each do |name|
        answer = name == :size? ? nil : false
        guards.define_method(name) do |*values, **options, &block|
          next super(*values, **options, &block) unless Files.empty?(values[0])
          tests.include?(name) ? answer : raise(Errno::ENOENT, "")
        end
      end
      owner.singleton_class.prepend(guards)
    end

    # Runs the block. If the block has created the file at `path`, the file gets `mode`.
    def self.making(path, mode)
      # A change is recorded with the place of the running macro, which JavaScript learns from the
      # log.
      MucglyBridge.send_log
      return yield unless Integer === mode && !(Integer === path) && !File.exist?(path)
      yield.tap { File.chmod(mode & ~File.umask, path) }
    end

    def self.change_mode(file, mode)
      code = MucglyBridge.ask(:chmod, file, Integer(mode))
      code ? raise(SystemCallError.new("#{file}", code)) : 0
    end

    module Methods
      # Ruby is never shut down, so nothing would flush a file that is left open.
      def initialize(path, *rest, **options)
        raise Errno::ENOENT, "" if Files.empty?(path)
        Files.making(path, options[:perm] || rest[1]) { super }
        self.sync = true
      end

      def chmod(mode) = Files.change_mode(fileno, mode)

      # What is written reaches the disk only at the end, so there is nothing to lock.
      def flock(_) = 0
    end

    module Functions
      %i[write binwrite].each do |name|
        define_method(name) do |path, *rest, **options|
          Files.making(path, options[:perm]) { super(path, *rest, **options) }
        end
      end

      def chmod(mode, *paths) = paths.each { Files.change_mode(File.realpath(_1), mode) }.size

      # WASI shows every file as owned by user 0. FileUtils passes that user back to preserve a
      # file's owner, so such a call succeeds and does nothing.
      def chown(user, group, *paths) = [user, group].all? { [nil, -1, 0].include?(_1) } ? paths.size : super

      def umask(mask = nil) = Files.umask.tap { Files.umask = mask if mask }
    end

    module Folders
      def mkdir(path, mode = nil) = Files.making(path, mode) { super(path) }
    end

    module Tests
      def executable?(path) = File.exist?(path) && File.stat(path).executable?
    end

    # disk/descriptors.ts sends a file's mode in the high bits of its device number.
    module Status
      def mode = super & ~0o7777 | device >> 48
      def dev = device & (1 << 48) - 1
      def executable? = mode & 0o111 != 0
    end

    singleton_class.attr_accessor :umask
    self.umask = 0o022

    File.prepend(Methods)
    File.singleton_class.prepend(Functions, Tests)
    Dir.singleton_class.prepend(Folders)
    FileTest.singleton_class.prepend(Tests)
    File::Stat.alias_method(:device, :dev)
    File::Stat.prepend(Status)
    guard(File, TESTS, FILE_CALLS)
    guard(FileTest, TESTS, %i[size])
    guard(Dir, %i[exist?], FOLDER_CALLS)
  end
end
