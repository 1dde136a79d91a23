export { chomp, lines, unlines } from './text/lines.ts';
export { filterLines, mapLines, reverseLines, sliceLines } from './text/edit-lines.ts';
export { byCodePoint } from './text/code-point.ts';
export { fromBytes, toBytes } from './text/bytes.ts';
export { requireCount, requireFound, requireMatch } from './text/require-match.ts';
export { CommandError, type Status } from './error.ts';
export { lowerAscii, upperAscii } from './text/ascii-case.ts';
export { translateCharacters } from './text/translate-characters.ts';
export { byFoldedCase, byHumanSize, byNumber } from './text/orders.ts';
export { byVersion } from './text/version-order.ts';
export { byFields, descending, inTurn, sortUnique, type LineOrder, type SortFields } from './text/sort-keys.ts';
export { groupRepeats, type Repeat } from './text/repeats.ts';
export { headEnd, lineLimit, tailStart } from './text/line-count.ts';
export { cutFields } from './text/cut-fields.ts';
export { countNewlines, countWords } from './text/counts.ts';
export { withContext, type ContextOptions } from './text/context.ts';
export { between, throughFirst } from './text/ranges.ts';
export { field, fields, padText, withFields } from './text/fields.ts';
export { compareValues, formatFixed, formatNumber, formatSum, toNumber } from './text/numbers.ts';
export { isBlank } from './text/blank.ts';
export { containing } from './text/containing.ts';
export { matching, type MatchingOptions } from './text/matching.ts';
export { parsePosixPattern, type PosixPattern } from './text/pattern-parser.ts';
export { patternSource, type PatternNode } from './text/pattern-tree.ts';
export { hasWord, WORD_CHARACTER } from './text/word.ts';
export { shellEscape, shellJoin } from './shellwords/escape.ts';
export { shellQuote } from './shellwords/quote.ts';
export { shellSplit } from './shellwords/split.ts';
export type { Argument, Decoded, FileRedirect, OutputEncoding, RunOptions } from './process/options.ts';
export type { Stage, StageOptions, SyncRunOptions } from './process/options.ts';
export { capture2, capture2e, capture3, system } from './process/capture.ts';
export { capture2Sync, capture3Sync, systemSync } from './process/capture-sync.ts';
export { capture2eSync } from './process/capture-merged-sync.ts';
export { capturePipeline, pipeline } from './process/pipeline.ts';
export { capturePipelineSync, pipelineSync } from './process/pipeline-sync.ts';
export { popen2, popen2e, popen3, type LiveProgram } from './process/popen.ts';
export { pipelineR, pipelineRW, pipelineStart, pipelineW, type LivePipeline } from './process/pipeline-live.ts';
export { eachLine } from './process/each-line.ts';
export { execProgramSync, spawnProgramSync } from './process/program-sync.ts';
export { execProgram, execProgramAsync, spawnProgram } from './process/program-async.ts';
export { readBytes, readBytesSync, readText, readTextSync } from './files/read-text.ts';
export { concatFiles, concatFilesSync, readFiles, readFilesSync } from './files/read-files.ts';
export { writeText, writeTextSync } from './files/write-text.ts';
export { existingFolder, workingFolder } from './files/working-folder.ts';
export { escapeGlob, expandGlob, expandWords } from './expand/glob.ts';
export { changeMode, changeModeSync } from './files/change-mode.ts';
export { copyFiles, copyFilesSync } from './files/copy-files.ts';
export {
  canAccess,
  canAccessSync,
  hasContent,
  hasContentSync,
  isDirectory,
  isDirectorySync,
} from './files/file-tests.ts';
export { isRegularFile, isRegularFileSync, isSymbolicLink, isSymbolicLinkSync } from './files/file-tests.ts';
export { pathExists, pathExistsSync } from './files/file-tests.ts';
export { listFiles, listFilesSync } from './files/list-files.ts';
export { makeFolders, makeFoldersSync } from './files/make-folders.ts';
export { makeLinks, makeLinksSync } from './files/make-links.ts';
export { makeTemporary, makeTemporarySync } from './files/make-temporary.ts';
export { isFileMode } from './files/mode.ts';
export { moveFiles, moveFilesSync } from './files/move-files.ts';
export { baseName, folderName } from './files/names.ts';
export { removeEmptyFolders, removeEmptyFoldersSync } from './files/remove-empty-folders.ts';
export { removeFiles, removeFilesSync } from './files/remove-files.ts';
export { touchFiles, touchFilesSync } from './files/touch-files.ts';
export { asLine } from './system/as-line.ts';
export { failUnless } from './system/fail-unless.ts';
export { sleepFor, sleepForSync } from './system/sleep.ts';
export { userName } from './system/user-name.ts';
export { whichCommand, whichCommandSync, whichProgram, whichProgramSync } from './system/which.ts';
export { checkStatus } from './compose/check-status.ts';
export { filterOutput } from './compose/filter-output.ts';
export { sequence, sequenceSync } from './compose/sequence.ts';
export { spawnResult } from './compose/spawn-result.ts';
export { withCallback } from './compose/with-callback.ts';
export { writeOutput, writeOutputSync } from './compose/write-output.ts';
