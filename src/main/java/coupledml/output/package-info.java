/**
 * Writes predictions, and puts an output in its place whole or not at all. Internal.
 *
 * <h2>Permissions, links and mounts</h2>
 *
 * <ul>
 *   <li>A new output: It follows the process's umask on a local disk, and {@code
 *       fs.permissions.umask-mode} where that is not 022. Elsewhere it follows that setting alone,
 *       or on HDFS the default ACL of the folder that holds it.
 *   <li>{@code --overwrite}: Each file and folder keeps its mode and, where you may set them, its
 *       owner and group. If the group is lost, the new one gets no more than others. Parts and
 *       stages have new names, and get what all old entries of their depth allowed. ACLs are not
 *       copied.
 *   <li>While it is written: Only you can enter the hidden folders. If Hadoop's umask and the old
 *       output let the group or others write, so can they, since executors may run as another user.
 *       The parts of such an executor keep Hadoop's mode.
 *   <li>A symbolic link: The output goes to its target, which need not exist yet.
 *   <li>A mount point, the root of an HDFS encryption zone, or a folder in a read-only parent: It
 *       works with {@code --overwrite}, and counts as empty despite {@code lost+found}, {@code
 *       .Trash} or {@code .snapshot}. Files move in one by one, as on an object store.
 *   <li>A file that is itself mounted, a pipe, a device, a read-only folder: It is refused before
 *       any work.
 * </ul>
 *
 * <h2>What a killed run leaves</h2>
 *
 * <ul>
 *   <li>{@code .NAME.partial-*}: Delete it.
 *   <li>{@code .NAME.lock}: The run was killed during the final moves. On a local disk the next run
 *       takes it over. Elsewhere, delete it once you know that no run is writing.
 *   <li>{@code .NAME.replacing}: The run was killed, or lost its file system, during the final
 *       moves. Keep it: the old files are in its folder {@code old}, and the output may lack some.
 *       The next run with the same {@code --out} first puts them back, even without {@code
 *       --overwrite}.
 *   <li>{@code .NAME.previous}: A failed run of the first release left it. The next run with the
 *       same {@code --out} moves your files back. One whose name is taken stays there.
 * </ul>
 *
 * <p>At a mount point and its like, the first three lie inside the output, as {@code
 * .coupledml.partial-*}, {@code .coupledml.lock} and {@code .coupledml.replacing}.
 */
@NullMarked
package coupledml.output;

import org.jspecify.annotations.NullMarked;
