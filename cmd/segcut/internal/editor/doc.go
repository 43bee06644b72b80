// Package editor serves the page on which a user marks objects. The hints and their
// history live here, and the page only shows them.
//
// A [Desk] holds the pictures of one run, and the open one as a document. An edit turns
// a document's hints into new hints, which are cut, kept as a step and written to a draft.
// Saving goes through a job, as segcut segment does. It replaces the hints file that was
// opened; another one only if that was named, and never a file that does not hold hints.
//
// The page is plain JavaScript modules in the folder page, embedded as they are.
// "npm ci && npm run check" lints them and checks their JSDoc types.
//
// # Routes
//
// Each needs the header "Authorization: Bearer TOKEN", with what follows # in the
// address. Pictures and objects count from 0.
//
//	GET /api/picture, /api/mask, /api/cutout
//	    PNG or JPEG of ?area=X,Y,W,H, reduced to at most side pixels, up to 4096.
//	    The header Segcut-View has the area and the factor.
//	GET /api/state
//	    The state. With ?have=REVISION, status 204 if that is still the revision.
//	GET /api/pictures
//	    For each, name, done, unsaved, and any certainty and problem.
//	POST /api/open
//	    Status 204, once the picture that the body names is open.
//	POST /api/edit, /api/save
//	    The state after one edit, or after saving. If the body names a picture, that must be open.
//
// An edit is a JSON object of at most 256 KiB, in the pixels of the full picture. Its
// object says which it is about, and the number after the last adds one. Its action is:
//
//	select                     with points, which has one
//	box                        with box, [X, Y, W, H]; without, the box is removed
//	object, background, erase  with radius, points, [[X, Y], ...], and exact
//	name, prior                with class, or prior
//	frame                      with frame: background (RRGGBB, "picture" or ""), crop and padding
//	remove, subject, clear, undo, redo
//
// The state has:
//
//	revision, notice           a number that grows with every change; something to tell the user
//	picture, name, files       the open picture and its outputs
//	frame, backdrop            how its cut-out is framed
//	hints                      as in a hints file, always with size
//	mask, scale                the preview as PNG in base64, or null after clear; the picture's pixels to one of its own
//	shapes                     for each of several objects, its mask and where that is at
//	can_undo, can_redo         whether there is a step to go to
//	saved, unsaved             whether this is what the run saved last; whether it differs from the files
//
// An error is a line of text, and changes nothing. Its status is 400 for a request that
// cannot be read, 401 for a wrong token, 403 for a foreign host or origin, 413 for a body
// that is too large, and 422 for what cannot be done.
package editor
