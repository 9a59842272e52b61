/** The glibc of the registry's Linux image, which is the oldest that DuckDB runs on. */
export const OLDEST_GLIBC = "2.28";

/** What later versions added and code calls by name. Other symbols only get a newer version from a newer machine. */
const ADDED_FUNCTIONS = `
  _Fork arc4random arc4random_buf arc4random_uniform c8rtomb close_range closefrom epoll_pwait2 execveat fsconfig
  fsmount fsopen fspick getcpu getdents64 gettid mallinfo2 mbrtoc8 mount_setattr move_mount open_tree pidfd_getfd
  pidfd_getpid pidfd_open pidfd_send_signal pidfd_spawn pidfd_spawnp posix_spawn_file_actions_addchdir_np
  posix_spawn_file_actions_addclosefrom_np posix_spawn_file_actions_addfchdir_np process_madvise process_mrelease
  pthread_attr_getsigmask_np pthread_attr_setsigmask_np pthread_clockjoin_np sched_getattr sched_setattr sigabbrev_np
  sigdescr_np strerrordesc_np strerrorname_np strlcat strlcpy tgkill timespec_getres twalk_r wcslcat wcslcpy`;

export const NEWER_GLIBC_FUNCTIONS: readonly string[] = ADDED_FUNCTIONS.trim().split(/\s+/);
