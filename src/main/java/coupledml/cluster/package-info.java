/** What only serves Spark: passes, tasks, broadcasts, its rows and its file systems. Internal. */
@NullMarked
package coupledml.cluster;

import org.jspecify.annotations.NullMarked;
